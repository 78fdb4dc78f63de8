from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.numbers import show_briefly
from apps.monitoring.book import Book
from apps.monitoring.dependencies import outdated
from apps.monitoring.models import MonitoringPeriod
from apps.notices.services import notify
from apps.projects.access import acting
from apps.projects.models import DesignStatus, Member
from apps.projects.roles import Permission

from ..models import Decision, Finding, Reopening, Version
from .buyers import standings
from .independence import act, reviewing
from .submitting import Obstacle

Outcome, Status = Decision.Outcome, MonitoringPeriod.Status
MAX_CERTIFIED = 10**15


def obstacles_to_any_opinion(book: Book, period: MonitoringPeriod) -> list[Obstacle]:
    return [
        Obstacle(_("Period %d needs its opinion first.") % each.number, each.url("review"))
        for each in book.periods[: period.number - 1]
        if not each.has_opinion
    ]


def obstacles_to_a_positive_opinion(book: Book, version: Version) -> list[Obstacle]:
    period = book.period(version.period.number)
    obstacles = obstacles_to_any_opinion(book, period)
    for number, flag in outdated(book).items():
        if number <= period.number:
            remedy = _("Period %(number)d has to be submitted again. %(flag)s")
            url = book.period(number).url("versions")
            obstacles.append(Obstacle(remedy % {"number": number, "flag": flag}, url))
    crediting = book.crediting_of(period)
    if crediting.design_status not in (DesignStatus.DRAFT, DesignStatus.VALIDATED):
        text = _("The design was put up for validation, and has no positive opinion at present.")
        obstacles.append(Obstacle(text, crediting.url("design")))
    still_open = Finding.objects.filter(period=period, is_open=True).exclude(kind=Finding.Kind.FAR)
    obstacles += [Obstacle(_("%s is open.") % each, each.get_absolute_url()) for each in still_open]
    for each in standings(version):
        if each.unconfirmed:
            values = {"buyer": each.buyer.name, "litres": show_briefly(each.unconfirmed)}
            text = _("%(buyer)s has not confirmed %(litres)s l.") % values
            obstacles.append(Obstacle(text, period.url("buyers")))
    if (version.snapshot.figures.creditable or 0) >= MAX_CERTIFIED:
        obstacles.append(Obstacle(_("No plant earns that many tonnes. Return the version.")))
    return obstacles


def decide(*, by: Member, version: Version, outcome: str, comment: str) -> Decision:
    with reviewing(by, version):
        book = Book(by.project)
        period = book.period(version.period.number)
        if outcome != Outcome.POSITIVE and not comment:
            raise ValidationError({"comment": _("Give your reasons.")})
        decision = Decision(**act(by, period), version=version, outcome=outcome, comment=comment)
        if outcome == Outcome.POSITIVE:
            obstacles = obstacles_to_a_positive_opinion(book, version)
            period.status, decision.certified = Status.VERIFIED, version.snapshot.figures.creditable
        elif outcome == Outcome.NEGATIVE:
            obstacles = obstacles_to_any_opinion(book, period)
            period.status, decision.certified = Status.REJECTED, 0
        else:
            obstacles = []
            period.status, period.snapshot = Status.RETURNED, None
        if obstacles:
            raise ValidationError([each.text for each in obstacles])
        period.is_reopened &= not period.has_opinion
        log.save(by.user, decision)
        log.save(by.user, period, is_data=False)
        notify(
            by.project, Permission.ENTER_DATA, f"{decision}.", period.url("versions"), by=by.user
        )
        return decision


def reopen(*, by: Member, version: Version, reason: str) -> None:
    """The version and its opinion stay on record; the period becomes a draft again."""
    with acting(by, Permission.REOPEN):
        period = MonitoringPeriod.objects.get(pk=version.period_id)
        if not period.has_opinion or period.snapshot_id != version.snapshot_id:
            raise ValidationError(
                _("Only the version that holds the period's opinion can be reopened.")
            )
        log.save(by.user, Reopening(**act(by, period), version=version, reason=reason))
        period.status, period.snapshot, period.is_reopened = Status.RETURNED, None, True
        log.save(by.user, period, is_data=False)
        text = _("%s is reopened.") % period
        notify(by.project, Permission.RESPOND, text, period.url("versions"), by=by.user)
