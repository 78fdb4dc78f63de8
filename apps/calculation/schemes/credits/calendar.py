"""The calendar rules for crediting and monitoring periods."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal, localcontext
from typing import NamedTuple

from ...engine.inputs import CreditingInputs, CreditingKind
from ...language.dates import DAY, Span, end_of_years
from ...language.messages import gettext as _
from ...language.numbers import ARITHMETIC, rounded

MAX_RENEWABLE = 3
MAX_MONITORING_PERIODS = 252  # monthly for 21 years


class CalendarProblem(NamedTuple):
    crediting: int  # counted from 1
    period: int | None  # counted from 1 across the project
    key: str
    message: str


def calendar_problems(plans: Sequence[CreditingInputs]) -> Iterator[CalendarProblem]:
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
        within = Span(plan.start, end_of_years(plan.start, plan.years))
        next_crediting = within.end + DAY
        for span in (period.span for period in plan.periods):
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
    elif span.end > (latest := end_of_years(span.start, 1)):
        message = _("A monitoring period lasts a year at most, so until %(day)s.")
        yield "end", message % {"day": latest}
    if span.start < within.start or span.end > within.end:
        message = _("The period must lie inside its crediting period, %(start)s to %(end)s.")
        yield "start" if span.start < within.start else "end", message % within._asdict()


class YearShare(NamedTuple):
    year: int
    days: int
    tonnes: Decimal


def split_by_year(total: Decimal, span: Span, places: int) -> list[YearShare]:
    """Split a total by days. Rounding the running total makes the printed parts add up."""
    shares: list[YearShare] = []
    with localcontext(ARITHMETIC):
        for year in range(span.start.year, span.end.year + 1):
            part = Span(max(span.start, date(year, 1, 1)), min(span.end, date(year, 12, 31)))
            so_far = rounded(total * Span(span.start, part.end).days / span.days, places)
            shares.append(YearShare(year, part.days, so_far - sum(s.tonnes for s in shares)))
    return shares
