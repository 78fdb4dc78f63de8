"""Reads a column of days or months, and asks what its cells leave open."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from zoneinfo import ZoneInfo

from apps.calculation.language.dates import Span, day_name
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError

from ..formats.sheets import Cell
from .cells import is_figure, is_gap, shown, text_of
from .dates import (
    BUDDHIST_OFFSET,
    DAY_FIRST,
    MONTH_FIRST,
    ORDERS,
    YEAR_FIRST,
    depends_on_order,
    ends_of,
    moment_of,
    read_date,
    read_month,
)
from .table import Heading, Table
from .vocabulary import YEAR

AS_WRITTEN = "as-written"


class Calendar:
    """The settled way to read one column. While a question is open, its days are provisional."""

    def __init__(self, table: Table, heading: Heading, span: Span, country: str) -> None:
        self.table, self.heading, self.span, self.near = table, heading, span, span.start.year
        cells = set(table.cells(heading))
        texts = {end for cell in cells if isinstance(cell, str) for end in ends_of(text_of(cell))}
        unordered = sorted(filter(depends_on_order, texts))
        self.order = self._order(unordered) or DAY_FIRST
        days = sorted({day for day in cells if isinstance(day, date)}, key=str)
        self.swaps = bool(unordered) and self._swaps(days)
        self.local_day = self._local_day(
            {cell: m for cell in cells if (m := moment_of(cell))}, country
        )

    def day(self, cell: Cell) -> str:
        return "" if is_gap(cell) else str(read_date(self._mended(cell), self.order, self.near))

    def month(self, cell: Cell, year: Cell = "") -> str:
        if is_gap(cell):
            return ""
        if (text := text_of(year)) and not (text.isdecimal() and len(text) in (2, 4)):
            raise BadValueError(_("“%s” is not a year.") % text[:40])
        return read_month(self._mended(cell), self.order, self.span, int(text) if text else None)

    def ask_about_year(self, cells: list[Cell]) -> None:
        """Months without a year are taken as the period's, unless the file suggests otherwise."""
        table, months = self.table, []
        for cell in dict.fromkeys(cells):
            with suppress(BadValueError):
                if self.month(cell, "1999") != (month := self.month(cell)):
                    months.append(month)
        if not months:
            return
        unused = (sample for h in table.headings if not h.target for sample in h.samples[:1])
        around = (table.sheet.name, table.titles, *(h.text for h in table.headings))
        named = YEAR.findall("\n".join((*around, *(s for s in unused if not is_figure(s)))))
        years = {int(year) - BUDDHIST_OFFSET * (year >= "2400") for year in named}
        if years and not years & {self.span.start.year, self.span.end.year}:
            text = _("The months have no year, and the file mentions %s.") % named[0]
        elif len(months) > 2 and months not in (sorted(months), sorted(months, reverse=True)):
            text = _("The months have no year, and do not run in the period's order.")
        else:
            return
        text += " " + _("If they are another year's, add their year in the file.")
        table.ask("year", text, {"period": _("They are the months %s") % self.span.in_words})

    def _mended(self, cell: Cell) -> Cell:
        if self.swaps and isinstance(cell, date):
            return date(cell.year, cell.day, cell.month)
        return self.local_day(moment) if (moment := moment_of(cell)) else cell

    def _order(self, texts: list[str]) -> str:
        meanings: dict[str, dict[str, date]] = {order: {} for order in ORDERS}
        for order, days in meanings.items():
            for text in texts:
                with suppress(BadValueError):
                    days[text] = read_date(text, order, self.near)
        near = Counter(
            order
            for order, days in meanings.items()
            for day in days.values()
            if self.near - 1 <= day.year <= self.span.end.year + 1
        )
        # 14/01/24 is a day of 2014 as well, which is worth a question only if that is as likely.
        if near[YEAR_FIRST] < max(near[DAY_FIRST], near[MONTH_FIRST], 1):
            del meanings[YEAR_FIRST]
        whole = [order for order, days in meanings.items() if len(days) == len(texts)]
        orders = whole or [order for order, days in meanings.items() if days]
        for text in texts:
            days = {order: meanings[order][text] for order in orders if text in meanings[order]}
            if len(set(days.values())) > 1:
                options = {order: day_name(day) for order, day in days.items()}
                return self.table.ask("dates", _("Which day is “%s” in this file?") % text, options)
        best = max(orders, key=lambda order: len(meanings[order]), default="")
        if texts and len(whole) == 1:
            self.table.recipe = self.table.recipe.answering({"dates": best})
        return best

    def _swaps(self, days: list[date]) -> bool:
        """A spreadsheet set to the other order converts only the days up to 12, and wrongly."""
        differing = [day for day in days if day.day != day.month]
        if not differing or any(day.day > 12 for day in days):
            return False
        day = differing[0]
        text = _(
            "Some dates are text and the others are date cells, whose day and month a spreadsheet "
            "may have swapped. Which day is meant in line %s?"
        )
        rows = self.table.rows_with(self.heading, set(differing))
        first = self.table.lines(self.table.rows_with(self.heading, {day})[:1])
        options = {"swapped": day_name(date(day.year, day.day, day.month)), "right": day_name(day)}
        return self.table.ask("date-cells", text % first, options, rows) == "swapped"

    def _local_day(self, moments: dict[Cell, datetime], country: str) -> Callable[[datetime], date]:
        zones = _zones(country, list(moments.values()))
        if not zones:
            return datetime.date

        def is_inside(day: date) -> bool:
            return self.span.start <= day <= self.span.end

        crossing = {
            cell
            for cell, moment in moments.items()
            for zone in zones
            if is_inside(moment.astimezone(zone).date()) != is_inside(moment.date())
        }
        chosen = zones[0].key if len(zones) == 1 else AS_WRITTEN
        if rows := self.table.rows_with(self.heading, crossing):
            text = _(
                "“%(cell)s” in line %(lines)s is in another time zone than the plant, and that "
                "decides whether it lies in the period. Which day counts?"
            ) % {
                "cell": shown(self.table.column(self.heading)[rows[0]]),
                "lines": self.table.lines(rows),
            }
            options = {zone.key: _("The day in %s") % zone.key.replace("_", " ") for zone in zones}
            options[AS_WRITTEN] = _("The day as it is written")
            chosen = self.table.ask("time-zone", text, options, rows) or AS_WRITTEN
        elif chosen != AS_WRITTEN:
            self.table.notes.append(_("Times are taken to the day in %s.") % chosen)
        if chosen == AS_WRITTEN:
            return datetime.date
        return lambda moment: moment.astimezone(ZoneInfo(chosen)).date()


def _zones(country: str, moments: list[datetime]) -> list[ZoneInfo]:
    """Return one of a country's zones for each clock time that it has."""
    if not moments:
        return []
    from babel.core import get_global

    zones = map(ZoneInfo, get_global("territory_zones").get(country, ()))
    first = min(moments)
    return list({first.astimezone(zone).utcoffset(): zone for zone in zones}.values())
