"""A row of totals is not a record. It is known by its label, or by being the sum of the others."""

import re
from contextlib import suppress
from decimal import Decimal

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError, NumberFormat

from ..formats.sheets import Cell
from .cells import Question, read_number, shown
from .tables import Table

_WORDS = (
    r"(grand |sub ?-?)?totals?|sum|average|mean|"
    r"(ยอด|ผล)?รวม(ทั้งหมด|ทั้งสิ้น)?|เฉลี่ย|tổng( cộng| số)?|cộng|trung bình"
)
_LABEL = re.compile(rf"\s*({_WORDS})\s*:?\s*", re.IGNORECASE)
_MENTION = re.compile(rf"(?:^|\s)({_WORDS})(?:\s|:|$)", re.IGNORECASE)
TOTAL, RECORD = "total", "record"
ROWS_BEYOND_CHANCE = 10
MAX_SUSPECTS = 2000


def drop_totals(
    table: Table, amounts: list[str], identifier: str, number_format: NumberFormat, answer: str
) -> None:
    """Leave out the rows of totals. `amounts` are the columns that a total would add up."""
    finder = _Finder(table, amounts, number_format)
    names = table.cells.get(identifier) or (table.cells[amounts[0]] if amounts else [])
    texts = (cell for cell in set(names) if isinstance(cell, str))
    # A name that ends in a digit and has no space is just a name, and most are.
    worded = (text for text in texts if " " in text or not text[-1:].isdigit())
    mentions = set(filter(_MENTION.search, worded))
    suspects = {row for row, cell in enumerate(names) if cell in mentions or cell == ""}
    for row in sorted(suspects | {len(names) - 1} if names else ())[-MAX_SUSPECTS:]:
        name = shown(names[row])
        is_total = bool(_LABEL.fullmatch(name)) or (not name and finder.has_label(row))
        if not is_total and finder.is_a_sum(row):
            # Among a few rows, one may equal the sum of the others by chance.
            is_sure = names[row] in mentions or row >= ROWS_BEYOND_CHANCE
            is_total = is_sure or answer == TOTAL
            if not (is_sure or answer):
                text = _("Line %d equals the sum of the lines above it. What is it?")
                options = {TOTAL: _("A row of totals"), RECORD: _("A row like the others")}
                table.questions.append(Question("sum-row", text % table.lines[row], options))
        if is_total:
            finder.found.add(row)
            table.notes.append(_("Line %d is a row of totals, and is left out.") % table.lines[row])
    table.drop(finder.found)


class _Finder:
    def __init__(self, table: Table, amounts: list[str], number_format: NumberFormat) -> None:
        self.table, self.amounts, self.number_format = table, amounts, number_format
        self.found: set[int] = set()

    def has_label(self, row: int) -> bool:
        return any(_LABEL.fullmatch(shown(cells[row])) for cells in self.table.cells.values())

    def is_a_sum(self, row: int) -> bool:
        """Say if a row is the sum of all above it, or of those since the last subtotal."""
        filled = [key for key in self.amounts if self._number(self.table.cells[key][row])]
        starts = {0, max(self.found, default=-1) + 1}
        runs = (start for start in starts if filled and row - start >= 2)
        return any(all(self._adds_up(key, start, row) for key in filled) for start in runs)

    def _adds_up(self, key: str, start: int, row: int) -> bool:
        cells = self.table.cells[key]
        total = self._number(cells[row])
        running = Decimal(0)
        for index in range(start, row):
            running += 0 if index in self.found else self._number(cells[index])
            if running > total * 2:
                return False
        # A printed total may have been rounded, or added up before its parts were.
        return abs(running - total) <= total / 1000

    def _number(self, cell: Cell) -> Decimal:
        with suppress(BadValueError):
            return read_number(cell, self.number_format)[0]
        return Decimal(0)
