"""Adding, moving and removing crediting and monitoring periods, within the calendar's rules."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.engine.inputs import CARRIED_NOTES, CreditingKind
from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.catalogue import parameters_of, slots
from apps.calculation.language.context import Context
from apps.calculation.language.dates import DAY, Span, end_of_years
from apps.calculation.language.entries import Address, Entries, Entry
from apps.calculation.schemes.credits.calendar import CreditingPlan, calendar_problems
from apps.common.report_style import report_style
from apps.projects.access import write_access
from apps.projects.edits import Edit, apply_edits
from apps.projects.locks import require_open
from apps.projects.models import CreditingPeriod, Member
from apps.projects.roles import Permission

from ..book import Book
from ..changes.setup import deleted_period_label
from ..models import MonitoringPeriod, Owner
from .evidence import keep_file
from .values import editing, store


def next_span(book: Book) -> tuple[CreditingPeriod, Span] | None:
    """A year from the first unmonitored day, or what the crediting period has left of one."""
    start = book.periods[-1].end + DAY if book.periods else book.crediting_periods[0].start
    for crediting in book.crediting_periods:
        if start <= crediting.end:
            return crediting, Span(start, min(end_of_years(start, 1), crediting.end))
    return None


def add_period(*, by: Member, start: date, end: date, carry: bool = False) -> MonitoringPeriod:
    with write_access(by, Permission.ENTER_DATA):
        book = Book(by.project)
        upcoming = next_span(book)
        if upcoming is None or upcoming[1].start != start:
            raise ValidationError(_("A period that starts on this day cannot be added any more."))
        period = MonitoringPeriod(
            project=by.project,
            crediting_period=upcoming[0],
            number=len(book.periods) + 1,
            start=start,
            end=end,
        )
        for name in (*CARRIED_NOTES, "diagram_id") if book.periods else ():
            setattr(period, name, getattr(book.periods[-1], name))
        log.save(by.user, period)
        _check_calendar(by)
        if carry and book.periods:
            last = book.entries[Owner(period_id=book.periods[-1].pk)]
            carried = _carried(book.methodology, last)
            store(by=by, book=Book(by.project), owner=Owner(period_id=period.pk), entries=carried)
        return period


def _carried(methodology: Methodology, last: Entries) -> dict[Address, Entry]:
    carried = {}
    for parameter, context in slots(parameters_of(methodology.monitored).values(), Context(last)):
        address = parameter.address(context)
        if parameter.carries_over and parameter.is_given(context):
            # A row's name needs no tick: entering the row's amount confirms it.
            is_name = address.column == "name"
            carried[address] = replace(last[address], comment="", unconfirmed=not is_name)
    return carried


def move_period_end(*, by: Member, number: int, end: date) -> None:
    """The next period, if there is one, then starts on the day after."""
    with editing(by, number) as (book, period):
        period.end = end
        log.save(by.user, period)
        for later in book.periods[number : number + 1]:
            if later.is_frozen and later.start != end + DAY:
                raise ValidationError(_("The next period is submitted, so this day cannot move."))
            later.start = end + DAY
            log.save(by.user, later)
        _check_calendar(by)


def edit_notes(
    *, by: Member, number: int, edits: Mapping[str, Edit], diagram: "File[Any] | bool | None" = None
) -> None:
    """`diagram` is a new picture, or False to go back to the drawn one."""
    with editing(by, number) as (_book, period):
        apply_edits(by.user, period, edits)
        if diagram is not None:
            period.diagram = keep_file(by=by, file=diagram) if isinstance(diagram, File) else None
            log.save(by.user, period, label=f"{period} · line diagram: {period.diagram or 'drawn'}")


def delete_period(*, by: Member, number: int) -> None:
    with write_access(by, Permission.MANAGE):
        book = Book(by.project)
        period = book.period(number)
        if period != book.periods[-1]:
            raise ValidationError(_("Only the last period can be deleted."))
        try:
            with report_style():
                label = deleted_period_label(book, period)
            log.delete(by.user, period, label=label)
        except ProtectedError:
            raise ValidationError(_("A period that was once submitted stays on record.")) from None


def add_crediting_period(*, by: Member, kind: str, start: date, years: int) -> CreditingPeriod:
    with write_access(by, Permission.MANAGE):
        number = CreditingPeriod.objects.count() + 1
        crediting = CreditingPeriod(
            project=by.project, number=number, kind=kind, start=start, years=years
        )
        log.save(by.user, crediting)
        _check_calendar(by)
        return crediting


def edit_crediting_period(*, by: Member, number: int, kind: str, start: date, years: int) -> None:
    """Later crediting periods follow on. With a new first day, monitoring periods move too."""
    with write_access(by, Permission.MANAGE):
        book = Book(by.project)
        crediting = book.crediting_period(number)
        if number == 1 and start != crediting.start:
            _move_periods(by, book.periods, start)
        crediting.kind, crediting.years = kind, years
        for each in book.crediting_periods[number - 1 :]:
            if each is crediting or each.start != start:
                require_open(each)
            each.start = start
            log.save(by.user, each)
            start = each.end + DAY
        _check_calendar(by)


def _move_periods(by: Member, periods: list[MonitoringPeriod], start: date) -> None:
    for period in periods:
        if period.is_frozen:
            raise ValidationError(
                {"start": _("%s is submitted, so its days cannot move.") % period}
            )
        by_days = start + timedelta(days=period.span.days - 1)
        period.start, period.end = (
            start,
            end_of_years(start, 1) if period.span.is_one_year else by_days,
        )
        log.save(by.user, period)
        start = period.end + DAY


def delete_crediting_period(*, by: Member, number: int) -> None:
    with write_access(by, Permission.MANAGE):
        book = Book(by.project)
        crediting = book.crediting_period(number)
        if number == 1 or crediting != book.crediting_periods[-1] or book.periods_of(crediting):
            raise ValidationError(_("Only a last renewal without monitoring periods can go."))
        try:
            log.delete(by.user, crediting)
        except ProtectedError:
            raise ValidationError(_("A design that was once submitted stays on record.")) from None


def _check_calendar(by: Member) -> None:
    """Judges the calendar as it has just been written; a refusal rolls the change back."""
    book = Book(by.project)
    plans = [
        CreditingPlan(CreditingKind(c.kind), c.start, c.years, [p.span for p in book.periods_of(c)])
        for c in book.crediting_periods
    ]
    messages = [
        f"{book.period(each.period) if each.period else book.crediting_period(each.crediting)}: "
        f"{each.message}"
        for each in calendar_problems(plans)
    ]
    if messages:
        raise ValidationError(messages)
