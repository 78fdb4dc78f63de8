"""Leaves out records that do not belong: hidden, struck out, cancelled or of another product."""

from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise

from apps.calculation.language.messages import gettext as _

from ..formats.sheets import Cell
from . import vocabulary
from .cells import shown
from .headings import KEEP, Target, words
from .recipe import COUNT, LEAVE_OUT, ROW, SUBTRACT
from .table import Heading, Table

MAX_VALUES = 100  # of one column, that are asked about


def leave_out_by_hand(table: Table) -> None:
    fates = table.recipe.answers
    if any(key.startswith(ROW) for key in fates):
        rows = (row for row in table.rows if table.chosen_fate(row) == LEAVE_OUT)
        table.leave_out(rows, _("Left out by hand"))


def leave_out_by_looks(table: Table) -> None:
    looks = table.sheet.looks
    struck = set().union(*(looks.struck.get(h.position, ()) for h, _column in table.used))
    for key, marked, text, reason in (
        ("hidden-rows", looks.hidden, _("Line %s is hidden or filtered out."), _("Hidden")),
        ("struck-rows", struck, _("Line %s is struck out, or a cell in it."), _("Struck out")),
    ):
        if marked and (rows := table.undecided(row for row in table.rows if row in marked)):
            question = f"{text % table.lines(rows)} {_('Does it count?')}"
            options = {COUNT: _("Count it"), LEAVE_OUT: _("Leave it out")}
            if table.ask(key, question, options, rows) != COUNT:
                table.leave_out(rows, reason)
                table.cancelled.update(rows if marked is struck else ())


def leave_out_by_values(table: Table) -> None:
    names: set[str] = set()
    for index, heading in enumerate(list(table.headings)):
        # The next file may have the column elsewhere, so the answers go by its heading.
        name = words(heading.text).replace(" ", "-")
        name = name if name and name not in names else f"{name}-{heading.letter}"
        names.add(name)
        if table.shape.has_amounts and _Filter(table, heading, name).run() and not heading.target:
            table.headings[index] = heading._replace(target=Target(KEEP))


def point_out_remarks(table: Table) -> None:
    """A remark may say that its row is wrong, in words that no list has."""
    for heading in table.headings:
        if not heading.key and vocabulary.REMARKS_HEADING.search(heading.text):
            rows = table.rows_with(heading, table.texts(heading) - {""})
            if rows and 2 * len(rows) < len(table.rows):
                table.remarks |= dict.fromkeys(rows, _("Counted, but see its remark"))
                table.notes.append(_("Counted, though with a remark: line %s.") % table.lines(rows))


def leave_out_by_sections(table: Table) -> None:
    """A title such as "Cancelled invoices" speaks for the rows under it, up to the next one."""
    patterns = [vocabulary.CANCELLED]
    if table.shape.is_sales:
        patterns += [vocabulary.SECTION, vocabulary.OTHER_PRODUCT]
    under: defaultdict[str, list[int]] = defaultdict(list)
    for start, stop in pairwise([*table.sections, len(table.sheet.lines)]):
        title = " ".join(table.filled(start))[:80]
        if any(pattern.search(title) for pattern in patterns):
            under[title] += table.rows[
                bisect_right(table.rows, start) : bisect_right(table.rows, stop)
            ]
    for title, rows in under.items():
        if rows:
            is_usual = vocabulary.IN_ORDER.fullmatch(words(title.rpartition(":")[2]))
            what = _("The title above is “%s”") % title
            _settle(table, f"section:{words(title)}", what, rows, is_usual=bool(is_usual))


def _settle(table: Table, key: str, what: str, rows: list[int], *, is_usual: bool) -> None:
    options = {COUNT: _("Count them"), LEAVE_OUT: _("Leave them out")}
    if table.shape.is_sales:
        options[SUBTRACT] = _("Subtract them, as returns")
    text = _("%(what)s in line %(lines)s. Do those rows count?")
    text %= {"what": what, "lines": table.lines(rows)}
    answer = table.ask(key, text, options, rows, COUNT if is_usual else "")
    if answer == SUBTRACT:
        table.subtracted.update(rows)
    elif answer != COUNT:  # until it is answered too, so that nothing else is asked about them
        table.leave_out(rows, what)
        if vocabulary.CANCELLED.search(what) and not vocabulary.RETURNED.search(what):
            table.cancelled.update(rows)


class _Filter:
    """Asks once about each value of a column that may say which rows belong."""

    def __init__(self, table: Table, heading: Heading, name: str) -> None:
        self.table, self.heading, self.prefix = table, heading, f"keep:{name}:"
        self.is_sales = table.shape.is_sales
        self.is_product = bool(vocabulary.PRODUCT_HEADING.search(words(heading.text)))
        self.was_asked = any(key.startswith(self.prefix) for key in table.recipe.answers)

    def _is_suspect(self, text: str) -> bool:
        is_other = (
            self.is_sales and not self.heading.target and vocabulary.OTHER_PRODUCT.search(text)
        )
        return bool(is_other or vocabulary.CANCELLED.search(text))

    def run(self) -> bool:
        """Say if the column decides anything."""
        table, heading = self.table, self.heading
        column = table.shape.column(heading.key)
        if (heading.is_chosen and not heading.target) or (
            column and (column.number or column.choices)
        ):
            return False
        texts = table.wording(heading)
        names_ethanol = self.is_sales and vocabulary.ETHANOL.search(texts)
        is_status = vocabulary.STATUS_HEADING.search(words(heading.text)) or (
            self.is_sales and vocabulary.MOVEMENT_HEADING.search(words(heading.text))
        )
        is_category = heading.key == KEEP or (
            not heading.target and bool(self.is_product or is_status or names_ethanol)
        )
        if not (is_category or self._is_suspect(texts)):
            return False
        values = self._values()
        if is_category and len(values) > MAX_VALUES:
            text = _(
                "The rows have %(count)d different values in %(column)s, too many to ask "
                "about. If some do not belong, remove them from the file."
            )
            text %= {"count": len(values), "column": heading.name}
            table.ask(self.prefix + "*", text, {COUNT: _("They all belong")})
            is_category = False
        is_telling = is_category and (len(values) > 1 or self.was_asked or heading.key == KEEP)
        asked = [value for value in values if is_telling or self._is_suspect(value)]
        if len(asked) > MAX_VALUES:  # such as a different remark on each cancelled row
            self._ask("…", asked[0], [row for value in asked for row in values[value]])
        for value in asked if len(asked) <= MAX_VALUES else ():
            self._ask(value, shown(table.column(heading)[values[value][0]]), values[value])
        return bool(asked)

    def _values(self) -> dict[str, list[int]]:
        cells, rows = self.table.column(self.heading), defaultdict(list)
        spelled: dict[Cell, str] = {}
        for row in self.table.rows:
            if (cell := cells[row]) not in spelled:
                spelled[cell] = words(shown(cell))[:80] or shown(cell)[:80]
            rows[spelled[cell]].append(row)
        return rows

    def _ask(self, value: str, text: str, rows: list[int]) -> None:
        table = self.table
        named = {"column": self.heading.text[:60] or self.heading.letter, "value": text[:60]}
        what = (_("%(column)s is “%(value)s”") if value else _("%(column)s is empty")) % named
        is_usual = vocabulary.IN_ORDER.fullmatch(value) if value else not self.is_product
        _settle(table, self.prefix + value, what, rows, is_usual=bool(is_usual))
