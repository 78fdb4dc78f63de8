"""Sets out amounts and months, with what is stored, typed and said, for the templates."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.utils import dateformat
from django.utils.translation import gettext as _

from apps.calculation.analysis.year import TO_COME, Series
from apps.calculation.language.checks import Level
from apps.calculation.language.dates import Span, month_label
from apps.calculation.language.entries import Entries, Month
from apps.calculation.language.months import month_key, months_in_words
from apps.calculation.language.numbers import show
from apps.calculation.language.units import with_unit
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedCheck

from .merge import MonthsMerge, Place
from .typed import Boxes, PostedMonths, Seen, as_posted


class Column(NamedTuple):
    part: Span
    state: str  # over, to-come, or outside the period

    @property
    def key(self) -> str:
        return month_key(self.part)

    @property
    def label(self) -> str:
        label = month_label(self.part)
        return _("%s, outside the period") % label if self.state == "outside" else label

    @property
    def short_label(self) -> str:
        first, last = self.part
        days = "" if self.part == self.part.whole_month else f"{first.day}–{last.day} "
        return days + dateformat.format(first, "M")


def columns_of(span: Span, all_series: Iterable[Series], today: date) -> list[Column]:
    """Months that the period no longer covers stay in view, so that they can be cleared."""
    columns = {
        month_key(part): Column(part, "over" if part.end < today else "to-come")
        for part in span.months()
    }
    for key in {month.month for series in all_series for month in series.entry.months}:
        first = date.fromisoformat(f"{key}-01")
        columns.setdefault(key, Column(Span(first, first).whole_month, "outside"))
    return [columns[key] for key in sorted(columns)]


class Cell(NamedTuple):
    place: Place
    column: Column
    boxes: Boxes
    stored: Month | None
    error: str
    in_conflict: bool
    is_warned: bool
    is_due: bool

    @property
    def html_id(self) -> str:
        return f"{self.place.address}-{self.place.month}".replace(".", "-")

    @property
    def theirs(self) -> str:
        month = self.stored
        if month is None or month.reading is None:
            return ""
        return with_unit(show(month.reading), month.unit)

    @property
    def replacing(self) -> str:
        return as_posted(self.stored)

    @property
    def is_early(self) -> bool:
        return self.column.state == "to-come" and bool(self.boxes.reading)


@dataclass
class Line:
    """One amount's. `unsaved` names the cells whose typing must stay in their boxes."""

    series: Series
    statement: Statement  # frozen, if the period is
    columns: list[Column]
    posted: PostedMonths | None
    merge: MonthsMerge
    unsaved: Collection[Place]
    estimate: Entries
    in_full: bool

    @property
    def name(self) -> str:
        return str(self.series.address)

    @property
    def html_id(self) -> str:
        return self.name.replace(".", "-")

    @cached_property
    def unit(self) -> str:
        """For what is typed. It stays as chosen while typing waits in the boxes."""
        address = self.series.address
        is_waiting = any(place.address == address for place in self.unsaved)
        return self.posted.units[address] if self.posted and is_waiting else self.series.unit

    @property
    def units(self) -> list[str]:
        own = (month.unit for month in self.series.entry.months)
        return list(dict.fromkeys((*self.series.number.units, *own, self.series.unit)))

    @cached_property
    def stored(self) -> dict[str, Month]:
        return {month.month: month for month in self.series.entry.months}

    @property
    def seen(self) -> Seen:
        """An unsaved cell keeps what its author first saw, so that a conflict stays one."""
        months, address = dict(self.stored), self.series.address
        for place in (place for place in self.unsaved if place.address == address):
            assert self.posted
            months.pop(place.month, None)
            if was := self.posted.seen[address].months.get(place.month):
                months[place.month] = was
        return Seen(self.series.name, self.unit, months)

    @cached_property
    def checks(self) -> list[StatedCheck]:
        own = (check for check in self.statement.checks if check.address == self.name)
        return [check for check in own if check.code != TO_COME] if self.stored else []

    @property
    def remarks(self) -> list[StatedCheck]:
        """A month that is due shows in its cell."""
        return [check for check in self.checks if check.level is not Level.MISSING]

    @cached_property
    def cells(self) -> list[Cell]:
        warned = {number for check in self.checks for number in check.numbers}
        cells = []
        for column in self.columns:
            place, month = Place(self.series.address, column.key), self.stored.get(column.key)
            boxes = Boxes.showing(month, self.unit, in_full=self.in_full)
            if self.posted and place in self.unsaved:
                boxes = self.posted.boxes[place]
            is_due = bool(self.stored) and column.state == "over" and not boxes.reading
            error, in_conflict = self.merge.errors.get(place, ""), place in self.merge.conflicts
            is_warned = column.key in warned or str(column.part.start) in warned
            cells.append(Cell(place, column, boxes, month, error, in_conflict, is_warned, is_due))
        return cells

    @property
    def early(self) -> str:
        return months_in_words([cell.column.part for cell in self.cells if cell.is_early])

    @property
    def does_not_add_up(self) -> bool:
        over = (self.stored.get(column.key) for column in self.columns if column.state == "over")
        return not self.series.amounts and any(m and m.reading is not None for m in over)

    @property
    def delivered(self) -> list[Decimal | None]:
        return [self.series.delivered.get(column.part) for column in self.columns]

    @cached_property
    def paces(self) -> list[tuple[Decimal | None, Decimal | None]]:
        """Last year's and the estimate's amount for the same months, and this year's as a %."""
        own, paces = self.series.to_date, []
        for other in (self.series.last_year, self.series.expected_by(self.estimate)):
            paces.append((other, own * 100 / other if other and own is not None else None))
        return paces
