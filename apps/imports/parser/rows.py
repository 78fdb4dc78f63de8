"""From a table's raw cells to checked rows in standard units."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from typing import Any

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import ARITHMETIC, BadValueError, NumberFormat, plain
from apps.calculation.language.parameters import Number
from apps.calculation.language.units import convert, read_unit, same_kind
from apps.calculation.records.tables import Column, Fill, RecordKind, Rows, amount_in
from apps.calculation.records.validation import (
    REFUSED,
    CellProblem,
    converted,
    gap_rows,
    table_problems,
)

from ..formats.sheets import Cell
from .cells import (
    DAY_FIRST,
    Question,
    decide_date_order,
    decide_number_format,
    read_date,
    read_number,
    text_of,
)
from .headings import Shape
from .tables import Gap, Problem, Recipe, Table
from .totals import drop_totals

FRACTIONS, PERCENTAGES = "fractions", "percentages"


@dataclass
class RowParser:
    """Collects its problems and questions on the table."""

    table: Table
    shape: Shape
    choices: Recipe
    separator: str
    year: int  # near the file's dates
    gaps: dict[str, int] = field(default_factory=dict)  # empty cells by column, before any fill
    _faults: list[CellProblem] = field(default_factory=list)

    def __post_init__(self) -> None:
        cells = self.table.cells
        self.columns = [column for key in cells if (column := self.shape.column(key))]
        order = {column.key: position for position, column in enumerate(self.shape.columns)}
        self.columns.sort(key=lambda column: order[self.shape.family_of(column.key) or column.key])
        numeric = (cells[c.key] for c in self.columns if c.number or c.key == "value")
        texts = {cell for column in numeric for cell in set(column) if isinstance(cell, str)}
        number_format = self._settled(decide_number_format(texts, self.separator), "numbers")
        self.number_format = NumberFormat(number_format or NumberFormat.POINT)
        amounts = [c.key for c in self.columns if c.number and c.unit not in ("%", "km")]
        amounts = [key for key in amounts if "/" not in self._unit_text(key)]
        answer = self.choices.answers.get("sum-row", "")
        drop_totals(self.table, amounts, self.shape.identifier, self.number_format, answer)
        dates = {cell for c in self.columns if c.calendar for cell in self.table.cells[c.key]}
        self.date_order = self._settled(decide_date_order(dates, self.year), "dates") or DAY_FIRST
        if not self.table.lines and not self.table.problems:
            self.table.problems.append(Problem(0, "", _("There are no rows under the headings.")))

    def _settled(self, found: str | Question, key: str) -> str:
        """Return the user's answer, or else the file's evidence, or else ask."""
        if answer := self.choices.answers.get(key):
            return answer
        if isinstance(found, Question):
            self.table.questions.append(found)
            return ""
        return found

    def _unit_text(self, key: str) -> str:
        heading = self.table.heading(key)
        return heading.target.unit if heading and heading.target else ""

    def read(self, kind: RecordKind[Any] | None = None) -> Rows:
        """Read all rows. With a `kind`, empty cells are gaps and identifiers may not repeat."""
        done: dict[str, list[str]] = {}
        fills = []
        with localcontext(ARITHMETIC):
            for column in self.columns:
                done[column.key] = self._column(column, done)
                empty = gap_rows(column, Rows(done)) if kind else []
                if empty and column.key != self.shape.identifier:
                    self.gaps[column.key] = len(empty)
                    fills += self._fill(column, done, empty)
        rows = Rows(done, tuple(fills))
        if kind:
            lines = self.table.lines
            self._faults += table_problems(kind, rows, lambda row: _("line %d") % lines[row])
        for fault in self._faults:
            self.refuse(fault.row, fault.column, fault.message)
        return rows

    def refuse(self, row: int | None, key: str, message: str) -> None:
        heading = self.table.heading(key)
        line = self.table.heading_line if row is None else self.table.lines[row]
        self.table.problems.append(Problem(line, heading.name if heading else key, message))

    def _column(self, column: Column, done: dict[str, list[str]]) -> list[str]:
        cells = self.table.cells[column.key]
        try:
            reader = self._cell_reader(column)
        except BadValueError as error:
            self.refuse(None, column.key, str(error))
            return [REFUSED] * len(cells)
        values = converted(column.key, cells, reader, self._faults)
        sizes = self._sizes(column, done)
        return values if sizes is None else self._totals(values, sizes)

    def _sizes(self, column: Column, done: dict[str, list[str]]) -> list[str] | None:
        """Return what to multiply by, if the file gives the column as a rate."""
        is_rate = column.per and "/" in read_unit(self._unit_text(column.key) or column.unit)
        return done.get(column.per.key) if column.per and is_rate else None

    @staticmethod
    def _totals(rates: list[str], sizes: list[str]) -> list[str]:
        def total(rate: str, size: str) -> str:
            is_known = size and REFUSED not in (rate, size)
            return plain(Decimal(rate) * Decimal(size)) if is_known else REFUSED

        return [rate and total(rate, size) for rate, size in zip(rates, sizes, strict=True)]

    def _cell_reader(self, column: Column) -> Callable[[Cell], str]:
        if column.number:
            return self._number_reader(column, column.number)

        def read(cell: Cell) -> str:
            if not (text := text_of(cell)):
                return ""
            if column.calendar:
                is_month = column.calendar == "month"
                day = read_date(cell, self.date_order, self.year, month_will_do=is_month)
                return f"{day:%Y-%m}" if is_month else str(day)
            return column.read(text) if column.read else text

        return read

    def _number_reader(self, column: Column, number: Number) -> Callable[[Cell], str]:
        unit_text = self._unit_text(column.key) or ("%" if number.unit == "%" else "")
        if not unit_text:
            message = _("The heading gives no unit. Say which it is, as in “%s”.")
            raise BadValueError(message % column.heading)
        unit = read_unit(unit_text)
        if column.per and same_kind(unit, rate := f"{number.unit}/{column.per.unit}"):
            number = amount_in(rate)
        number.entry(Decimal(1), unit)
        scale = self._scale(column) if unit == "%" else 1

        is_as_stored = unit == number.unit and scale == 1
        highest = float(number.range.high or 1e14)

        def read(cell: Cell) -> str:
            # Most cells of a workbook, and in need of none of the work below.
            if is_as_stored and isinstance(cell, float) and 0.001 < cell < highest:
                return f"{cell:.15g}"
            if isinstance(cell, str) and not text_of(cell):
                return ""
            amount, own_unit = read_number(cell, self.number_format)
            value = None if own_unit else convert(amount * scale, unit, number.unit)
            if value is None or value not in number.range:
                value = number.converted(amount * (1 if own_unit else scale), own_unit or unit)
            return plain(value)

        return read

    def _scale(self, column: Column) -> int:
        """Bare numbers that never pass 1 in a column of percentages may well be fractions."""
        highest = Decimal(0)
        for cell in set(self.table.cells[column.key]):
            try:
                amount, own_unit = read_number(cell, self.number_format)
            except BadValueError:
                continue
            highest = highest if own_unit else max(highest, amount)
        if not 0 < highest <= column.fraction_ceiling:
            return 1
        values = {"column": column.key, "number": plain(highest)}
        text = _("The highest number under “%(column)s” is %(number)s. What does it mean?") % values
        options = {FRACTIONS: f"{plain(highest * 100)}%", PERCENTAGES: f"{plain(highest)}%"}
        question = Question(f"shares:{column.key}", text, options)
        return 100 if self._settled(question, question.key) == FRACTIONS else 1

    def _fill(self, column: Column, done: dict[str, list[str]], empty: list[int]) -> list[Fill]:
        gap = self.choices.gaps.get(column.key)
        takes_zero = column.number and Decimal(0) in column.number.range
        if gap is None and self.choices.blanks_are_zero and takes_zero:
            gap = Gap("0", _("Empty cells mean zero."))
        if gap is None:
            return []
        try:
            value = self._stated(column, gap.value)
        except BadValueError as error:
            self.refuse(None, column.key, _("The value for its empty cells: %s") % error)
            return []
        values = [value] * len(empty)
        if sizes := self._sizes(column, done):
            values = self._totals(values, [sizes[row] for row in empty])
        for row, filled in zip(empty, values, strict=True):
            done[column.key][row] = filled
        stated = f"{gap.value} {self._unit_text(column.key)}".strip()
        return [Fill(column.key, len(empty), stated, gap.reason)]

    def _stated(self, column: Column, text: str) -> str:
        """Stated numbers are kept with a decimal point, and in the unit of the file's column."""
        if not column.number:
            return self._cell_reader(column)(text)
        unit = self._unit_text(column.key) or column.unit
        number = text.replace(".", self.number_format.decimal_mark)
        return self._cell_reader(column)(f"{number} {unit}")


def shape_of(kind: RecordKind[Any]) -> Shape:
    return Shape(columns=kind.columns, identifier=kind.identifier)
