"""Reads a column of numbers into our unit, wherever the file says which unit it has."""

from bisect import bisect_left
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError, NumberFormat, plain, read_plain
from apps.calculation.language.ranges import Range
from apps.calculation.language.units import convert, is_unit, read_unit, same_kind, show_unit
from apps.calculation.records.tables import Column, amount_in
from apps.calculation.records.validation import REFUSED

from ..formats.sheets import Cell, Formatted
from .cells import is_gap, is_land_title, read_number, shown, text_of
from .headings import UNIT_OF, words
from .mapping import unit_in
from .shares import Shares
from .table import Heading, Question, Table
from .vocabulary import PER_AREA

DENSITY = amount_in("kg/l", within=Range("0.76", "0.84"))
MAX_UNKNOWN_UNITS = 10
# These begin a number that is still to be multiplied, or divided, by another column's.
_RATE, _PART = "*", "/"


class _UnsettledError(Exception):
    """A question is open, without whose answer the column cannot be read."""


def units_of(column: Column) -> list[str]:
    """Return the units that a column is offered in."""
    units = list(column.number.units) if column.number else [""]
    sizes = column.per.number.units[:3] if column.per and column.per.number else ()
    parts = column.share_of.number.units if column.share_of and column.share_of.number else ()
    weights = ("kg", "t") if column.by_weight else ()
    return [*units, *(f"{unit}/{size}" for unit in units for size in sizes), *parts, *weights]


class AmountReader:
    def __init__(
        self,
        table: Table,
        heading: Heading,
        column: Column,
        number_format: NumberFormat,
        whole: "AmountReader | None",
    ) -> None:
        """`whole` has read the column that this one is a share of."""
        assert column.number
        self.table, self.heading, self.column, self.number = table, heading, column, column.number
        self.number_format, self.whole = number_format, whole
        self.unit = ""  # of a cell that has no other
        self.units: set[str] = set()  # that the cells turn out to have
        self._shares: Shares | None = None
        self._trusts_heading = self._as_stored = self._is_derived = False

    @property
    def only_unit(self) -> str:
        return next(iter(self.units)) if len(self.units) == 1 else ""

    @property
    def other_unit(self) -> str:
        """The unit to show the column in, if that is not the standard one."""
        unit = self.only_unit
        return unit if unit not in ("", self.column.unit) and self.column.takes(unit) else ""

    def read(self, done: Mapping[str, list[str]]) -> list[str]:
        cells = self.table.cells(self.heading)
        try:
            row_units = self._row_units()
            self._settle(cells, row_units)
            if row_units and not self._trusts_heading:
                pairs = list(zip(cells, row_units, strict=True))
                values = self.table.converted(self.heading, pairs, lambda pair: self.cell(*pair))
            else:
                values = self._converted(cells)
        except _UnsettledError:
            return [REFUSED] * len(cells)
        return self.finished(values, done, range(len(values)))

    def _converted(self, cells: list[Cell]) -> list[str]:
        """Most numbers of a workbook need no conversion and no check, and so are only written."""
        is_as_stored = self.unit == self.number.unit and not (self._shares and self._shares.scales)
        highest = float(self.number.range.high or 1e14) if is_as_stored else 0
        floats = (cell for cell in self.table.distinct(self.heading) if type(cell) is float)
        fine = {number: f"{number:.15g}" for number in floats if 0.001 < number < highest}
        self.units.update([self.unit] if fine else [])
        return self.table.converted(self.heading, cells, self.cell, fine)

    def _row_units(self) -> list[str]:
        """Return each row's unit from a column of units, or from the headings of its block."""
        table = self.table
        if source := table.heading(UNIT_OF + self.column.key):
            cells = table.cells(source)
            texts = {cell: "" if is_gap(cell) else shown(cell) for cell in dict.fromkeys(cells)}
            unknown = [text for text in dict.fromkeys(texts.values()) if text and not is_unit(text)]
            meant = {text: self._ask_word(source, text) for text in unknown[:MAX_UNKNOWN_UNITS]}
            if not all(meant.values()):
                raise _UnsettledError
            return [meant.get(texts[cell], texts[cell]) for cell in cells]
        if blocks := table.block_units.get(self.heading.letter):
            starts, units = sorted(blocks), ["", *(blocks[row] for row in sorted(blocks))]
            return [units[bisect_left(starts, row)] for row in table.rows]
        return []

    def _unit_options(self, *others: Column) -> dict[str, str]:
        columns = (self.column, *others)
        return {unit: show_unit(unit) for column in columns for unit in units_of(column)}

    def _ask_word(self, source: Heading, text: str) -> str:
        question = _("Which unit is “%(word)s” in %(column)s?") % {
            "word": text[:40],
            "column": source.name,
        }
        key = f"word:{source.key}:{words(text)[:40]}"
        return self.table.ask(key, question, self._unit_options())

    def _settle(self, cells: list[Cell], row_units: list[str]) -> None:
        has_formats = Formatted in map(type, self.table.distinct(self.heading))
        formatted = [cell for cell in cells if isinstance(cell, Formatted)] if has_formats else []
        self._ask_about_thousands([cell for cell in formatted if cell.thousands and not cell.unit])
        cause = _("The heading gives no unit.")
        if self.heading.unit:
            try:
                self.unit = self.checked(read_unit(self.heading.unit))
            except BadValueError as error:
                cause = str(error)
        if self.column.unit == "%" and self.unit in ("", "%"):
            self._shares = Shares(self.table, self.heading, self.column, self.number_format)
            unit = self.whole.only_unit if self.whole else ""
            if not self._shares.settle(set(cells), "" if "/" in unit else unit):
                raise _UnsettledError
            self.unit = self._shares.unit
        elif not self.unit and any(map(self._lacks_unit, cells, row_units or [""] * len(cells))):
            text = _(
                "%(cause)s Which unit has %(column)s? If none of these, convert it in the file."
            ) % {
                "cause": cause,
                "column": self.heading.name,
            }
            others = self.table.shape.columns_of(self.column.other_kinds)
            self.table.ask(f"unit:{self.heading.letter}", text, self._unit_options(*others))
            raise _UnsettledError
        self._ask_about_rates()
        from_column = row_units if self.table.heading(UNIT_OF + self.column.key) else []
        self._ask_about_conflict({cell.unit for cell in formatted}.union(from_column))

    def _ask_about_rates(self) -> None:
        """A title may say that the amounts are per rai, where the headings do not."""
        per = PER_AREA.search(self.table.titles) if self.column.per and self.unit else None
        if per and "/" not in self.unit:
            rate = f"{self.unit}/{read_unit(per[1])}"
            text = _("The title says “%(words)s”. Which unit has %(column)s?")
            text %= {"words": per[0].strip(), "column": self.heading.name}
            options = {self.unit: _("%s for the whole row") % self.unit, rate: rate}
            if not (answer := self.table.ask(f"rates:{self.column.key}", text, options)):
                raise _UnsettledError
            self.unit = answer

    def _lacks_unit(self, cell: Cell, row_unit: str) -> bool:
        with suppress(BadValueError):
            return not (row_unit or read_number(cell, self.number_format)[1])
        return False

    def checked(self, unit: str) -> str:
        column = self.column
        is_part = column.share_of and same_kind(unit, column.share_of.unit)
        if not (column.takes(unit) or is_part or (column.by_weight and same_kind(unit, "kg"))):
            self.number.entry(Decimal(1), unit)  # refuses it, and names the units that will do
        return unit

    def _ask_about_thousands(self, cells: list[Formatted]) -> None:
        if cells:
            cell = min(cells)
            unit = self.heading.unit
            text = _("In %(column)s a cell holds %(held)s but shows %(shown)s. Which is meant?")
            held, visible = (f"{shown(c)} {unit}".strip() for c in (cell.number, cell))
            text %= {"column": self.heading.name, "held": shown(cell.number), "shown": shown(cell)}
            options = {"shown": visible, "stored": held}
            if not (answer := self.table.ask(f"thousands:{self.column.key}", text, options)):
                raise _UnsettledError
            self._as_stored = answer == "stored"

    def _ask_about_conflict(self, texts: set[str]) -> None:
        others = sorted({read_unit(text) for text in texts if is_unit(text)} - {self.unit})
        if others and self.unit and self.unit == unit_in(self.heading):
            text = _(
                "The heading of %(column)s says %(unit)s, but rows say %(others)s. Which holds?"
            )
            text %= {"column": self.heading.name, "unit": self.unit, "others": ", ".join(others)}
            options = {"rows": _("Each row's own unit"), "heading": _("The heading's unit")}
            if not (answer := self.table.ask(f"units:{self.column.key}", text, options)):
                raise _UnsettledError
            self._trusts_heading = answer == "heading"

    def _density(self) -> Decimal:
        text = _(
            "The amounts are weights. What is the ethanol's density, from the plant's laboratory?"
        )
        options = {"0.789": _("Pure ethanol at 20 °C")}
        answer = self.table.recipe.answers.get("density", "")
        try:
            density = DENSITY.converted(*read_plain(answer))
        except BadValueError:
            self.table.questions["density"] = Question("density", text, options, "", DENSITY.unit)
            raise _UnsettledError from None
        self.table.questions["density"] = Question(
            "density", text, options, plain(density), DENSITY.unit
        )
        return density

    def cell(self, cell: Cell, row_unit: str = "") -> str:
        """Return a cell in our unit, or marked as a rate or a part."""
        if self._shares and (share := self._shares.word(cell)) is not None:
            return share
        if is_gap(cell):
            return ""
        amount, own_unit = self._number(cell)
        if self._shares and not own_unit:
            amount = self._shares.scaled(amount)
        if not (unit := own_unit or row_unit or self.unit):
            raise BadValueError(_("This number has no unit."))
        return self.converted(amount, self.checked(read_unit(unit)))

    def _number(self, cell: Cell) -> tuple[Decimal, str]:
        if isinstance(cell, Formatted) and (
            self._trusts_heading or (self._as_stored and not cell.unit)
        ):
            cell = cell._replace(unit="", thousands=0 if self._as_stored else cell.thousands)
        if self.unit not in ("", "rai") and is_land_title(cell) and "-" in text_of(cell):
            message = _("“%s” is in rai, ngan and wa, but its column is not.")
            raise BadValueError(message % text_of(cell))
        return read_number(cell, self.number_format)

    def converted(self, amount: Decimal, unit: str) -> str:
        column, mark, number = self.column, "", self.number
        self.units.add(unit)
        if unit == number.unit and amount in number.range:
            return plain(amount)
        if column.per and column.is_rate(unit):
            mark, number = _RATE, amount_in(f"{number.unit}/{column.per.unit}")
        elif column.share_of and not column.takes(unit):
            mark, number = _PART, amount_in(column.share_of.unit)
        elif not column.takes(unit):
            amount, unit = convert(amount, unit, "kg") / self._density(), "l"
            # No weighbridge knows a load to less than a millilitre.
            amount = round(amount, 3)
        self._is_derived |= bool(mark)
        return mark + plain(number.converted(amount, unit))

    def finished(
        self,
        values: list[str],
        done: Mapping[str, list[str]],
        positions: range | list[int],
    ) -> list[str]:
        """Turn rates into totals, and parts into shares."""
        other = self.column.per or self.column.share_of
        if not (self._is_derived and other):
            return values
        sizes = done.get(other.key)
        if sizes is None:
            message = _("This column needs “%s” beside it.") % other.heading
            self.table.refuse(None, self.heading, message)
            return [REFUSED] * len(values)

        def finish(value: str, position: int) -> str:
            if not value.startswith((_RATE, _PART)):
                return value
            if sizes[position] in ("", REFUSED):
                return REFUSED
            number, size = Decimal(value[1:]), Decimal(sizes[position])
            if value.startswith(_RATE):
                return plain(number * size)
            if number > size:
                message = _("This is more than the row's whole “%s”.") % other.key
                self.table.refuse(self.table.rows[position], self.heading, message)
                return REFUSED
            return plain(number * 100 / size) if number else "0"

        return list(map(finish, values, positions))
