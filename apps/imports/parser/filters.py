"""Leaves out records that do not belong: hidden, struck out, cancelled or of another product."""

from collections import defaultdict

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


def leave_out_by_values(table: Table) -> None:
    names: set[str] = set()
    for index, heading in enumerate(list(table.headings)):
        # The next file may have the column elsewhere, so the answers go by its heading.
        name = words(heading.text).replace(" ", "-")
        name = name if name and name not in names else f"{name}-{heading.letter}"
        names.add(name)
        if table.shape.has_amounts and _Filter(table, heading, name).run() and not heading.target:
            table.headings[index] = heading._replace(target=Target(KEEP))


class _Filter:
    """Asks once about each value of a column that may say which rows belong."""

    def __init__(self, table: Table, heading: Heading, name: str) -> None:
        self.table, self.heading, self.prefix = table, heading, f"keep:{name}:"
        self.is_sales = any(column.is_signed for column in table.shape.columns)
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
        is_status = vocabulary.STATUS_HEADING.search(words(heading.text))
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
            self._settle("…", asked[0], [row for value in asked for row in values[value]])
        for value in asked if len(asked) <= MAX_VALUES else ():
            self._settle(value, shown(table.column(heading)[values[value][0]]), values[value])
        return bool(asked)

    def _values(self) -> dict[str, list[int]]:
        cells, rows = self.table.column(self.heading), defaultdict(list)
        spelled: dict[Cell, str] = {}
        for row in self.table.rows:
            if (cell := cells[row]) not in spelled:
                spelled[cell] = words(shown(cell))[:80] or shown(cell)[:80]
            rows[spelled[cell]].append(row)
        return rows

    def _settle(self, value: str, text: str, rows: list[int]) -> None:
        table = self.table
        named = {"column": self.heading.text[:60] or self.heading.letter, "value": text[:60]}
        what = (_("%(column)s is “%(value)s”") if value else _("%(column)s is empty")) % named
        options = {COUNT: _("Count them"), LEAVE_OUT: _("Leave them out")}
        if self.is_sales:
            options[SUBTRACT] = _("Subtract them, as returns")
        is_usual = vocabulary.IN_ORDER.fullmatch(value) if value else not self.is_product
        question = _("%(what)s in line %(lines)s. Do those rows count?")
        question %= {"what": what, "lines": table.lines(rows)}
        answer = table.ask(self.prefix + value, question, options, rows, COUNT if is_usual else "")
        if answer == LEAVE_OUT:
            table.leave_out(rows, what)
        elif answer == SUBTRACT:
            table.subtracted.update(rows)
