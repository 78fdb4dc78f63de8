"""Which months' readings are due."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import msgspec
from django.urls import reverse
from django.utils import dateformat
from django.utils.translation import gettext as _

from apps.calculation.analysis.year import unread
from apps.calculation.language.dates import DAY, Span
from apps.calculation.language.entries import Month
from apps.calculation.language.months import months_in_words
from apps.projects.models import CreditingPeriod

from ..models import MonitoringPeriod, Value
from ..results import ProjectResults

# For so long after a period's last day, its readings or its successor are asked for.
AFTERMATH = timedelta(days=62)
Readings = Collection[Sequence[Month]]  # of each amount that has any


class Due(NamedTuple):
    period: MonitoringPeriod
    months: list[Span]
    needs_a_period: bool = False  # the months come after `period`

    def __str__(self) -> str:
        if len(self.months) == 1:
            return _("%s's readings are due.") % dateformat.format(self.months[0].start, "F")
        return _("The readings for %s are due.") % months_in_words(self.months)

    @property
    def url(self) -> str:
        if self.needs_a_period:
            return reverse("new_period", args=[self.period.project_id])
        return self.period.url("year")


def due_in(period: MonitoringPeriod, own: Readings, *, is_usual: bool, today: date) -> Due | None:
    """A plant that types its totals once a year is not asked. `is_usual` says that it does not."""
    if not own and is_usual and today <= period.end + AFTERMATH:
        own = [()]
    lacking = {part for months in own for part in unread(months, period.span) if part.end < today}
    return Due(period, sorted(lacking)) if lacking and not period.is_frozen else None


def readings_due(
    periods: Iterable[MonitoringPeriod], creditings: Iterable[CreditingPeriod], today: date
) -> list[Due]:
    """Look through the periods of the projects in scope, in one query and with no calculation."""
    periods, ends = list(periods), {c.project_id: c.end for c in creditings}
    by_number = {(period.project_id, period.number): period for period in periods}
    current = [p for p in periods if not p.is_frozen or today <= p.end + AFTERMATH]
    before = {p.pk: by_number.get((p.project_id, p.number - 1), p).pk for p in current}
    readings: defaultdict[int, list[Sequence[Month]]] = defaultdict(list)
    values = Value.objects.filter(period__in={*before, *before.values()}, months__isnull=False)
    for pk, months in values.values_list("period", "months"):
        readings[pk].append(msgspec.convert(months, tuple[Month, ...]))
    found = []
    for period in current:
        is_usual = bool(readings[before[period.pk]] or period.project.methodology.recorded_monthly)
        found.append(due_in(period, readings[period.pk], is_usual=is_usual, today=today))
        is_last = (period.project_id, period.number + 1) not in by_number
        if is_last and readings[period.pk] and today <= period.end + AFTERMATH:
            after = Span(period.end + DAY, ends[period.project_id]).months()
            over = [part for part in after if part.end < today]
            found.append(Due(period, over, needs_a_period=True) if over else None)
    return [due for due in found if due]


def due_now(results: ProjectResults, period: MonitoringPeriod) -> Due | None:
    """Look at one period whose values are at hand."""
    if period.is_frozen:
        return None
    result = results.result(period)
    own = [entry.months for entry in result.period.values.values() if entry.months]
    was_kept = any(entry.months for entry in result.earlier.values())
    is_usual = was_kept or bool(results.methodology.recorded_monthly)
    return due_in(period, own, is_usual=is_usual, today=results.today)
