"""The account of a file's rows that is kept with its records."""

from collections import defaultdict
from collections.abc import Iterator

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.text import MAX_TEXT, for_terminal
from apps.calculation.records.tables import MAX_ACCOUNTS, Account, LeftOut

from .parser.cells import is_negative
from .parser.headings import words
from .parser.recipe import COUNT
from .parser.table import Table


def account_of(name: str, table: Table) -> Account:
    signed = [table.column(heading) for heading, column in table.used if column.is_signed]
    by_reason: defaultdict[str, list[int]] = defaultdict(list)
    for row, reason in sorted(table.left_out.items()):
        # Leaving out a return gives more credits, so it must not hide among other rows.
        if any(is_negative(cells[row]) for cells in signed):
            reason = _("%s, with a negative amount") % reason
        is_listed = reason in by_reason or len(by_reason) < MAX_ACCOUNTS - 1
        by_reason[reason if is_listed else _("Other reasons")].append(row)
    left_out = (
        LeftOut(_printable(why), len(rows), table.lines(rows)) for why, rows in by_reason.items()
    )
    choices = tuple(map(_printable, _choices(table)))[:MAX_ACCOUNTS]
    return Account(name, len(table.rows), tuple(left_out), choices)


def _printable(text: str) -> str:
    return for_terminal(" ".join(text.split()))[:MAX_TEXT]


def _choices(table: Table) -> Iterator[str]:
    if len(table.recipe.sheets) > 1:
        yield _("Sheet: %s.") % table.sheet.name
    meanings = ((h, table.shape.label(h.target)) for h in table.headings if h.target)
    others = [f"{h.name} = {ours}" for h, ours in meanings if words(h.text) != words(ours)]
    if others:
        yield _("Read as: %s.") % "; ".join(others)
    for question in table.questions.values():
        yield f"{question.text} {question.answer_in_words}."
    if counted := [row for row in table.rows if table.chosen_fate(row) == COUNT]:
        yield _("Counted by hand: line %s.") % table.lines(counted)
    yield from table.notes
