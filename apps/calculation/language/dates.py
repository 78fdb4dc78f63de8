"""The calendar rules for crediting and monitoring periods."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from .messages import gettext as _
from .numbers import BadValueError

DAY = timedelta(days=1)
# Django's own catalogues translate these.
MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
FIRST_YEAR, LAST_YEAR = 1990, 2199


class Span(NamedTuple):
    start: date
    end: date

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def is_one_year(self) -> bool:
        return self.end == end_of_years(self.start, 1)

    @property
    def in_words(self) -> str:
        days = {"start": day_name(self.start), "end": day_name(self.end)}
        return _("from %(start)s to %(end)s") % days

    def overlaps(self, other: "Span") -> bool:
        return self.start <= other.end and other.start <= self.end

    @property
    def whole_month(self) -> "Span":
        """The calendar month of its first day."""
        first = self.start.replace(day=1)
        return Span(first, (first + 32 * DAY).replace(day=1) - DAY)

    def each_day(self) -> Iterator[date]:
        return (self.start + DAY * count for count in range(self.days))

    def months(self) -> list["Span"]:
        """Cut the span into its part of each calendar month."""
        months, start = [], self.start
        while start <= self.end:
            months.append(Span(start, min(Span(start, start).whole_month.end, self.end)))
            start = months[-1].end + DAY
        return months


def end_of_years(start: date, years: int) -> date:
    """Return the day before the anniversary, which for 29 February is 1 March in a common year."""
    first_of_month = date(start.year + years, start.month, 1)
    return first_of_month + timedelta(days=start.day - 2)


@lru_cache(maxsize=1000)
def project_year(first_day: date, day: date) -> Span:
    """Return the year that holds `day`, where years run from the anniversaries of `first_day`."""
    years = day.year - first_day.year
    if day <= end_of_years(first_day, years):
        years -= 1
    return Span(end_of_years(first_day, years) + DAY, end_of_years(first_day, years + 1))


def month_label(part: Span) -> str:
    """Name a month, and its days if `part` is not all of it: "1–15 June 2009"."""
    if part == part.whole_month:
        return month_name(part.start)
    return day_name(part.end) if part.days == 1 else f"{part.start.day}–{day_name(part.end)}"


def month_name(day: date) -> str:
    return f"{_(MONTHS[day.month - 1])} {day.year}"


def day_name(day: date) -> str:
    return f"{day.day} {month_name(day)}"


def read_iso_day(text: str) -> date:
    parts = re.fullmatch(r"\s*(\d{4})-(\d\d)-(\d\d)\s*", text)
    if parts is None:
        raise BadValueError(_("Must be a date written year-month-day: 2008-12-31."))
    try:
        day = date(*map(int, parts.groups()))
    except ValueError:
        raise BadValueError(_("There is no such day as %s.") % text) from None
    if message := year_problem(day):
        raise BadValueError(message)
    return day


def year_problem(day: date) -> str:
    if FIRST_YEAR <= day.year <= LAST_YEAR:
        return ""
    message = _("The year must lie between %(first)d and %(last)d, in the Common Era.")
    return message % {"first": FIRST_YEAR, "last": LAST_YEAR}
