"""What stands in the boxes of monthly readings, and the edits that it means.

A reading keeps its own unit. The menu of a grid's row gives the unit of what is typed now, and a
cell that was not touched is never read again.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

import msgspec
from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.calculation.analysis.year import Series
from apps.calculation.language.context import MissingError
from apps.calculation.language.entries import Address, Month
from apps.calculation.language.numbers import (
    BadValueError,
    OtherFormatError,
    active_format,
    read_typed,
    show,
)
from apps.calculation.language.text import typed_text
from apps.calculation.language.units import show_unit
from apps.calculation.records.monthly import amount_in, for_a_month

from ..entry.typed import THEIRS
from .merge import MonthEdit, Place, require_valid

_MONTH = re.compile(r"\d{4}-\d\d")


class Seen(msgspec.Struct):
    """What a form showed of one amount. It travels in a hidden field."""

    name: str
    unit: str
    months: dict[str, Month]

    def __str__(self) -> str:
        return msgspec.json.encode(self).decode()


@dataclass(frozen=True)
class Boxes:
    """One month's. The year's grid shows the reading alone, and the others are None."""

    reading: str = ""
    unit: str | None = None
    receipt: str | None = None
    gap: str | None = None

    @classmethod
    def showing(cls, month: Month | None, unit: str, *, in_full: bool) -> "Boxes":
        month = month or Month("", unit)
        reading, receipt = ("" if n is None else show(n) for n in (month.reading, month.receipt))
        if in_full:
            return cls(reading, month.unit, receipt, month.gap_reason)
        return cls(f"{reading} {month.unit}" if reading and month.unit != unit else reading)


def as_posted(month: Month | None) -> str:
    return msgspec.json.encode(month).decode()


class PostedMonths:
    """Reads a posted grid into edits, and into errors for what cannot be read."""

    def __init__(self, data: QueryDict, all_series: Iterable[Series]) -> None:
        self.data = data
        self.edits: dict[Place, MonthEdit] = {}
        self.errors: dict[Place, str] = {}
        self.boxes: dict[Place, Boxes] = {}
        self.seen: dict[Address, Seen] = {}
        self.units: dict[Address, str] = {}
        for series in all_series:
            if not (seen := self._seen(str(series.address))):
                continue  # the row is newer than the form
            self.seen[series.address] = seen
            self.units[series.address] = data.get(f"{series.address}:unit", seen.unit)
            for name in data:
                key = name.removeprefix(f"{series.address}:")
                if key != name and _MONTH.fullmatch(key):
                    self._read(series, Place(series.address, key), seen)

    def _seen(self, address: str) -> Seen | None:
        try:
            return msgspec.json.decode(self.data.get(f"{address}:seen", ""), type=Seen)
        except msgspec.DecodeError:
            return None

    @property
    def strays(self) -> dict[str, list[str]]:
        """What stood in the rows that the period no longer has, by their names."""
        found: dict[str, list[str]] = {}
        for name in self.data:
            address, _colon, key = name.partition(":")
            is_gone = _MONTH.fullmatch(key) and Address.parse(address) not in self.seen
            if is_gone and self.data[name] and (seen := self._seen(address)):
                found.setdefault(seen.name, []).append(f"{key}: {self.data[name]}")
        return found

    def _read(self, series: Series, place: Place, seen: Seen) -> None:
        parts = (self.data.get(f"{place}:{part}") for part in ("unit", "receipt", "gap"))
        boxes, was = Boxes(str(self.data[str(place)]).strip(), *parts), seen.months.get(place.month)
        resolve = self.data.get(f"{place}:resolve", "")
        shown = Boxes.showing(was, seen.unit, in_full=boxes.unit is not None)
        if boxes == shown or resolve == THEIRS:
            return
        self.boxes[place] = boxes
        try:
            month = self._month(series, place, boxes, was)
        except OtherFormatError as error:
            self.errors[place] = error.with_remedy
        except BadValueError as error:
            self.errors[place] = str(error)
        else:
            stored = next((m for m in series.entry.months if m.month == place.month), None)
            replaces_theirs = resolve == as_posted(stored) and month != was
            self.edits[place] = MonthEdit(stored if replaces_theirs else was, month)

    def _month(self, series: Series, place: Place, boxes: Boxes, was: Month | None) -> Month | None:
        was = was or Month(place.month, series.unit)
        reading, unit = _amount(series, boxes.reading, boxes.unit or self.units[series.address])
        if boxes.receipt is None:
            self._require_unit(series, boxes.reading, was)
            receipt, receipt_unit = was.receipt, was.unit
            reason = was.gap_reason if reading is not None else ""
        else:
            receipt, receipt_unit = _amount(series, boxes.receipt, boxes.unit or unit)
            reason = typed_text(boxes.gap or "", one_line=True)
        if reading is None:
            unit = receipt_unit
        elif receipt is not None:
            try:
                receipt = amount_in(series.number, series.here, receipt, receipt_unit, unit)
            except MissingError:
                raise BadValueError(_("Give the reading and its receipt in one unit.")) from None
        month = Month(place.month, unit, reading, receipt, reason)
        require_valid(series.number, place, month)
        return None if month == Month(place.month, unit) else month

    def _require_unit(self, series: Series, text: str, was: Month) -> None:
        """A bare number over "800 MWh" in a row of kWh could be either, unless the menu was set."""
        unit, shown = self.units[series.address], self.seen[series.address].unit
        is_mixed = was.reading is not None and was.unit != unit == shown
        if is_mixed and text and not read_typed(text, active_format.get())[1]:
            message = _("This month was in %(was)s, and its row is in %(row)s. Type the unit too.")
            raise BadValueError(message % {"was": show_unit(was.unit), "row": show_unit(unit)})


def _amount(series: Series, text: str, unit: str) -> tuple[Decimal | None, str]:
    if not text.strip():
        return None, unit
    entry = for_a_month(series.number).parse(text, active_format.get(), unit)
    return entry.given, entry.unit
