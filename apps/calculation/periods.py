"""The calendar rules for crediting and monitoring periods."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal, localcontext
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from .i18n import gettext as _
from .numbers import ARITHMETIC, BadValueError, rounded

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
MAX_RENEWABLE = 3
MAX_MONITORING_PERIODS = 252  # monthly for 21 years


class CreditingKind(StrEnum):
    RENEWABLE = "renewable"
    FIXED = "fixed"

    @property
    def max_years(self) -> int:
        return 7 if self is CreditingKind.RENEWABLE else 10


class Span(NamedTuple):
    start: date
    end: date

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def is_one_year(self) -> bool:
        return self.end == crediting_end(self.start, 1)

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
        """Its part of each calendar month."""
        months, start = [], self.start
        while start <= self.end:
            months.append(Span(start, min(Span(start, start).whole_month.end, self.end)))
            start = months[-1].end + DAY
        return months


class CreditingPlan(NamedTuple):
    kind: CreditingKind
    start: date
    years: int
    periods: Sequence[Span]


class CalendarProblem(NamedTuple):
    crediting: int  # counted from 1
    period: int | None  # counted from 1 across the project
    key: str
    message: str


def crediting_end(start: date, years: int) -> date:
    """The day before the anniversary, which for 29 February is 1 March in a common year."""
    first_of_month = date(start.year + years, start.month, 1)
    return first_of_month + timedelta(days=start.day - 2)


@lru_cache(maxsize=1000)
def project_year(first_day: date, day: date) -> Span:
    """The year that holds `day`, where years run from the anniversaries of `first_day`."""
    years = day.year - first_day.year
    if day <= crediting_end(first_day, years):
        years -= 1
    return Span(crediting_end(first_day, years) + DAY, crediting_end(first_day, years + 1))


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


def calendar_problems(plans: Sequence[CreditingPlan]) -> Iterator[CalendarProblem]:
    next_crediting = next_period = plans[0].start if plans else date.min
    number = 0
    for position, plan in enumerate(plans, 1):
        if plan.kind is CreditingKind.FIXED and len(plans) > 1:
            message = _("A fixed crediting period must be the project's only one.")
            yield CalendarProblem(position, None, "kind", message)
        elif position > MAX_RENEWABLE:
            message = _("A project has at most three crediting periods.")
            yield CalendarProblem(position, None, "kind", message)
        if not 1 <= plan.years <= plan.kind.max_years:
            message = _("This kind of crediting period lasts from 1 to %(limit)d years.")
            yield CalendarProblem(position, None, "years", message % {"limit": plan.kind.max_years})
        if plan.start != next_crediting:
            message = _("Must be %(day)s, straight after the crediting period before.")
            yield CalendarProblem(position, None, "start", message % {"day": next_crediting})
        within = Span(plan.start, crediting_end(plan.start, plan.years))
        next_crediting = within.end + DAY
        for span in plan.periods:
            number += 1
            for key, message in _period_problems(span, number, next_period, within):
                yield CalendarProblem(position, number, key, message)
            next_period = span.end + DAY


def _period_problems(span: Span, number: int, due: date, within: Span) -> Iterator[tuple[str, str]]:
    if number == MAX_MONITORING_PERIODS + 1:
        message = _("A project has at most %(limit)d monitoring periods.")
        yield "start", message % {"limit": MAX_MONITORING_PERIODS}
    if span.start != due:
        message = _("Must be %(day)s: monitoring starts with the crediting and leaves no day out.")
        yield "start", message % {"day": due}
    if span.end < span.start:
        yield "end", _("The last day cannot be before the first, %(day)s.") % {"day": span.start}
    elif span.end > (latest := crediting_end(span.start, 1)):
        message = _("A monitoring period lasts a year at most, so until %(day)s.")
        yield "end", message % {"day": latest}
    if span.start < within.start or span.end > within.end:
        message = _("The period must lie inside its crediting period, %(start)s to %(end)s.")
        yield "start" if span.start < within.start else "end", message % within._asdict()


def ex_ante(annual: Decimal, span: Span) -> Decimal:
    with localcontext(ARITHMETIC):
        return annual if span.is_one_year else annual * span.days / 365


class YearShare(NamedTuple):
    year: int
    days: int
    tonnes: Decimal


def split_by_year(total: Decimal, span: Span, places: int) -> list[YearShare]:
    """In proportion to days. Rounding the running total makes the printed parts add up."""
    shares: list[YearShare] = []
    with localcontext(ARITHMETIC):
        for year in range(span.start.year, span.end.year + 1):
            part = Span(max(span.start, date(year, 1, 1)), min(span.end, date(year, 12, 31)))
            so_far = rounded(total * Span(span.start, part.end).days / span.days, places)
            shares.append(YearShare(year, part.days, so_far - sum(s.tonnes for s in shares)))
    return shares
