"""What a form shows of one value, of a table's rows and columns, and of a section."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.calculation.engine.derivations import Derivation
from apps.calculation.language.catalogue import Section
from apps.calculation.language.checks import Check, Level
from apps.calculation.language.entries import BLANK, Address, Entry
from apps.calculation.language.numbers import (
    BadValueError,
    OtherFormatError,
    show,
    show_typed_or_derived,
)
from apps.calculation.language.parameters import Choice, Default, Number, Parameter, YesNo
from apps.calculation.language.units import show_unit, with_unit

from ..models import Citation
from .typed import Typed, entry_digest


def describe(parameter: Parameter, entry: Entry) -> str:
    """Return an entry's value in the unit that it was given in."""
    if entry.given is not None:
        return with_unit(show(entry.given), entry.unit)
    if isinstance(parameter, Number) and isinstance(entry.value, Decimal):
        return with_unit(show_typed_or_derived(entry.value), parameter.unit)
    return "" if entry.value is None else parameter.show(entry.value)


@dataclass
class Field:
    parameter: Parameter
    address: Address
    entry: Entry
    typed: Typed
    applies: bool
    optional: bool
    default: Default | None
    earlier: Entry
    checks: list[Check]
    error: BadValueError | None
    in_conflict: bool
    derivation: Derivation
    used: Entry  # after records and corrections
    citations: list[Citation]
    counts: str
    is_needed: bool  # and still empty
    instead: str = ""  # what takes an empty table's place
    rows: list["Row"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return str(self.address)

    @property
    def html_id(self) -> str:
        return self.name.replace(".", "-")

    @property
    def template(self) -> str:
        kind = Choice.kind if isinstance(self.parameter, YesNo) else self.parameter.kind
        return f"monitoring/entry/{kind}.html"

    @property
    def is_invalid(self) -> bool:
        return bool(self.error) or any(check.level is Level.ERROR for check in self.checks)

    @property
    def lacks_source(self) -> bool:
        return any(check.code == "source" for check in self.checks)

    @property
    def is_shown(self) -> bool:
        return self.applies or self.is_invalid or self.in_conflict

    @property
    def is_in_use(self) -> bool:
        has_rows = any(row.is_in_use for row in self.rows)
        return bool(self.typed.text) or self.entry != BLANK or has_rows or self.is_needed

    @property
    def has_source(self) -> bool:
        return bool(self.typed.source or self.typed.comment)

    @property
    def months_read(self) -> int:
        return sum(month.reading is not None for month in self.entry.months)

    @property
    def is_carried(self) -> bool:
        return self.entry.unconfirmed and self.applies

    @property
    def columns(self) -> list["Column"]:
        by_column = zip(*(row.cells for row in self.rows), strict=True)
        return [Column(cells[0], cells) for cells in by_column]

    @property
    def columns_by_key(self) -> dict[str, "Column"]:
        return {column.first.parameter.key: column for column in self.columns}

    @property
    def folds(self) -> list[str]:
        """The headings of a table's columns that are folded away."""
        shown = (column for column in self.columns if column.is_shown)
        folded = (column.first.parameter.fold for column in shown if column.is_folded)
        return list(dict.fromkeys(map(_, folded)))

    @property
    def options(self) -> dict[str, str]:
        if isinstance(self.parameter, Choice):
            return {key: _(label) for key, label in self.parameter.options.items()}
        return {"yes": _("Yes"), "no": _("No")}

    @property
    def units(self) -> list[str]:
        assert isinstance(self.parameter, Number)
        offered = (*self.parameter.units, *(known.unit for known in self.parameter.references))
        return list(dict.fromkeys((*offered, self.typed.unit or self.parameter.unit)))

    @property
    def unit_text(self) -> str:
        """What stands beside a number that has one unit only."""
        assert isinstance(self.parameter, Number)
        return self.counts or show_unit(self.parameter.unit) or _("fraction")

    @property
    def heading(self) -> str:
        """Its column's, with the unit if the boxes have no menu for that."""
        label = _(self.parameter.label)
        has_unit = isinstance(self.parameter, Number) and len(self.units) == 1
        is_said = self.counts and self.counts in label.lower().split()
        return f"{label}, {self.unit_text}" if has_unit and not is_said else label

    @property
    def stored_value(self) -> str:
        return describe(self.parameter, self.entry)

    @property
    def stored_digest(self) -> str:
        return entry_digest(self.entry)

    @property
    def earlier_value(self) -> str:
        earlier = self.earlier
        if earlier.given is not None and isinstance(self.parameter, Number):
            as_given = self.parameter.entry(earlier.given, earlier.unit).value
            earlier = earlier if as_given == earlier.value else Entry(earlier.value)
        is_repeated = self.address.row and earlier.value == self.entry.value
        return "" if is_repeated else describe(self.parameter, earlier)

    @property
    def used_value(self) -> str:
        return describe(self.parameter, Entry(self.used.value))

    @property
    def default_value(self) -> str:
        return self.parameter.show(self.default.value) if self.default else ""

    @property
    def converted(self) -> str:
        """The stored number, if that is not simply what stands in the box."""
        entry = self.entry
        if not isinstance(self.parameter, Number) or not isinstance(entry.value, Decimal):
            return ""
        as_typed = entry.typed.removesuffix(entry.unit).strip() in ("", show(entry.given or 0))
        is_plain = (as_typed or self.address.row) and entry.unit == self.parameter.unit
        return "" if is_plain else describe(self.parameter, Entry(entry.value))

    @property
    def question(self) -> str:
        return show(self.error.meant) if isinstance(self.error, OtherFormatError) else ""


class Column(NamedTuple):
    first: Field
    cells: tuple[Field, ...]

    @property
    def is_shown(self) -> bool:
        return any(cell.is_shown for cell in self.cells)

    @property
    def is_folded(self) -> bool:
        return bool(self.first.parameter.fold) and not any(cell.is_in_use for cell in self.cells)


@dataclass
class Row:
    address: Address
    cells: list[Field]
    citations: list[Citation]
    was_kept: bool

    @property
    def name(self) -> str:
        return str(self.address)

    @property
    def html_id(self) -> str:
        return self.name.replace(".", "-")

    @property
    def title(self) -> str:
        return self.cells[0].typed.text or _("This row")

    @property
    def is_in_use(self) -> bool:
        return any(cell.is_in_use for cell in self.cells)

    @property
    def readings(self) -> int:
        return sum(cell.months_read for cell in self.cells)

    @property
    def has_source(self) -> bool:
        return any(cell.has_source for cell in self.cells)


class Fold(NamedTuple):
    heading: str  # blank for fields that are always in view
    fields: list[Field]

    @property
    def is_open(self) -> bool:
        return any(own.is_in_use for own in self.fields)


class Group(NamedTuple):
    section: Section
    fields: list[Field]

    @property
    def is_untouched(self) -> bool:
        """Whether the section holds only untouched defaults, so the form can fold it away."""
        untouched = (own.default and own.entry == BLANK and not own.error for own in self.fields)
        return len(self.fields) > 3 and all(untouched)

    @property
    def folds(self) -> list[Fold]:
        by_heading = groupby(self.fields, lambda own: own.parameter.fold)
        return [Fold(heading, list(fields)) for heading, fields in by_heading]

    @property
    def with_cells(self) -> list[Field]:
        return self.fields + [c for own in self.fields for row in own.rows for c in row.cells]

    @property
    def carried(self) -> list[Field]:
        return [own for own in self.with_cells if own.is_carried]

    @property
    def confirms(self) -> str:
        """The value of its tick box, so that a tick confirms only what was in view."""
        return " ".join(own.name for own in self.carried)

    @property
    def is_confirmed(self) -> bool:
        return any(own.typed.confirm for own in self.carried)
