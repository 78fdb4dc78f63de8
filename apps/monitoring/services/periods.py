"""Adding, moving and removing crediting and monitoring periods, within the calendar's rules."""

from dataclasses import replace
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.engine.inputs import CARRIED_NOTES, CreditingKind
from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.catalogue import slots
from apps.calculation.language.context import Context
from apps.calculation.language.dates import DAY, Span, end_of_years
from apps.calculation.language.entries import Address, Entries, Entry
from apps.calculation.schemes.credits.calendar import calendar_problems
from apps.common.errors import RefusedError
from apps.common.report_style import report_style
from apps.projects.access import write_access
from apps.projects.locks import require_open
from apps.projects.models import CreditingPeriod, Member
from apps.projects.roles import Permission

from ..changes.setup import deleted_period_label
from ..data import ProjectData
from ..models import MonitoringPeriod, Owner
from ..results import ProjectResults
from .values import editing, store


def next_span(data: ProjectData) -> tuple[CreditingPeriod, Span] | None:
    """Return a year from the first unmonitored day, or what is left of the crediting."""
    start = data.periods[-1].end + DAY if data.periods else data.crediting_periods[0].start
    for crediting in data.crediting_periods:
        if start <= crediting.end:
            return crediting, Span(start, min(end_of_years(start, 1), crediting.end))
    return None


def add_period(*, by: Member, start: date, end: date, carry: bool = False) -> MonitoringPeriod:
    with write_access(by, Permission.ENTER_DATA):
        data = ProjectData()
        upcoming = next_span(data)
        if upcoming is None or upcoming[1].start != start:
            message = _("A period that starts on this day cannot be added any more.")
            raise RefusedError("stale", message)
        period = MonitoringPeriod(
            project=by.project,
            crediting_period=upcoming[0],
            number=len(data.periods) + 1,
            start=start,
            end=end,
        )
        for name in (*CARRIED_NOTES, "diagram_id") if data.periods else ():
            setattr(period, name, getattr(data.periods[-1], name))
        log.save(by.user, period)
        _check_calendar()
        if carry and data.periods:
            last = data.entries[Owner(period_id=data.periods[-1].pk)]
            carried = _carried(data.methodology, last)
            store(by, ProjectData(), Owner(period_id=period.pk), carried)
        return period


def _carried(methodology: Methodology, last: Entries) -> dict[Address, Entry]:
    carried = {}
    for parameter, context in slots(methodology.monitored_parameters.values(), Context(last)):
        address = parameter.address(context)
        if parameter.carries_over and parameter.is_given(context):
            # A row's name needs no tick: entering the row's amount confirms it.
            is_name = address.column == "name"
            carried[address] = replace(last[address], comment="", unconfirmed=not is_name)
    return carried


def move_period_end(*, by: Member, period: MonitoringPeriod, end: date) -> None:
    """Move a period's last day. The next period, if there is one, starts on the day after."""
    with editing(by, period) as (data, period):
        period.end = end
        log.save(by.user, period)
        for later in data.periods[period.number : period.number + 1]:
            if later.is_frozen and later.start != end + DAY:
                message = _("The next period is submitted, so this day cannot move.")
                raise RefusedError("locked", message)
            later.start = end + DAY
            log.save(by.user, later)
        _check_calendar()


def delete_period(*, by: Member, period: MonitoringPeriod) -> None:
    with write_access(by, Permission.MANAGE):
        data = ProjectData()
        period = data.current(period)
        if period != data.periods[-1]:
            raise RefusedError("not_last", _("Only the last period can be deleted."))
        try:
            with report_style():
                label = deleted_period_label(ProjectResults(data), period)
            log.delete(by.user, period, label=label)
        except ProtectedError:
            message = _("A period that was once submitted stays on record.")
            raise RefusedError("in_use", message) from None


def add_crediting_period(
    *, by: Member, kind: CreditingKind, start: date, years: int
) -> CreditingPeriod:
    with write_access(by, Permission.MANAGE):
        number = CreditingPeriod.objects.count() + 1
        crediting = CreditingPeriod(
            project=by.project, number=number, kind=kind, start=start, years=years
        )
        log.save(by.user, crediting)
        _check_calendar()
        return crediting


def edit_crediting_period(
    *, by: Member, crediting: CreditingPeriod, kind: CreditingKind, start: date, years: int
) -> None:
    """Change its dates. Later ones follow on, and a new first day moves the periods too."""
    with write_access(by, Permission.MANAGE):
        data = ProjectData()
        crediting = data.current(crediting)
        if crediting.number == 1 and start != crediting.start:
            _move_periods(by, data.periods, start)
        crediting.kind, crediting.years = kind, years
        for moved in data.crediting_periods[crediting.number - 1 :]:
            if moved is crediting or moved.start != start:
                require_open(moved)
            moved.start = start
            log.save(by.user, moved)
            start = moved.end + DAY
        _check_calendar()


def _move_periods(by: Member, periods: list[MonitoringPeriod], start: date) -> None:
    for period in periods:
        if period.is_frozen:
            message = _("%s is submitted, so its days cannot move.")
            raise RefusedError("locked", message % period, "start")
        by_days = start + timedelta(days=period.span.days - 1)
        end = end_of_years(start, 1) if period.span.is_one_year else by_days
        period.start, period.end = start, end
        log.save(by.user, period)
        start = period.end + DAY


def delete_crediting_period(*, by: Member, crediting: CreditingPeriod) -> None:
    with write_access(by, Permission.MANAGE):
        data = ProjectData()
        crediting = data.current(crediting)
        is_last_renewal = crediting.number > 1 and crediting == data.crediting_periods[-1]
        if not is_last_renewal or data.periods_of(crediting):
            message = _("Only a last renewal without monitoring periods can go.")
            raise RefusedError("not_last", message)
        try:
            log.delete(by.user, crediting)
        except ProtectedError:
            message = _("A design that was once submitted stays on record.")
            raise RefusedError("in_use", message) from None


def _check_calendar() -> None:
    """Judge the calendar as it has just been written; a refusal rolls the change back."""
    data = ProjectData()
    refusals = []
    for crediting, period, _key, message in calendar_problems(data.inputs.crediting_periods):
        place = data.periods[period - 1] if period else data.crediting_periods[crediting - 1]
        refusals.append(RefusedError("calendar", f"{place}: {message}"))
    if refusals:
        raise ValidationError(refusals)
