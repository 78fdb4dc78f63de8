from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.engine.instruments import Gap
from apps.calculation.language.numbers import show_briefly
from apps.calculation.statement.schema import Statement
from apps.monitoring.book import Book
from apps.monitoring.dependencies import outdated
from apps.monitoring.models import MonitoringPeriod
from apps.notices.services import notify
from apps.projects.access import write_access
from apps.projects.models import DesignStatus, Member
from apps.projects.roles import Permission

from ..misstatements import materiality
from ..models import Decision, Finding, Reopening, Version
from ..validated_design import departures
from .buyers import denied_litres, standings
from .reviews import act, reviewing
from .submissions import Obstacle

Outcome, Status = Decision.Outcome, MonitoringPeriod.Status
MAX_CERTIFIED = 10**15
_UNDER_WAY = (DesignStatus.SUBMITTED, DesignStatus.RETURNED)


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
    statement = version.snapshot.statement
    if version.at.date() <= statement.end:
        text = _("This version was submitted before its last day was over. Return it.")
        obstacles.append(Obstacle(text))
    obstacles += _design_obstacles(book, statement)
    still_open = Finding.objects.filter(period=period, is_open=True).exclude(kind=Finding.Kind.FAR)
    obstacles += [Obstacle(_("%s is open.") % each, each.get_absolute_url()) for each in still_open]
    for each in standings(version):
        if each.unconfirmed and (statement.buyers_must_confirm or each.confirmation):
            values = {"buyer": each.buyer.name, "litres": show_briefly(each.unconfirmed)}
            text = _("%(buyer)s has not confirmed %(litres)s l.") % values
            obstacles.append(Obstacle(text, period.url("buyers")))
    if denied := denied_litres(version):
        text = _("Buyers would not confirm %s l that this version still claims.")
        obstacles.append(Obstacle(text % show_briefly(denied), period.url("buyers")))
    if (weighed := materiality(version)).is_material:
        text = _("The misstatements that are not corrected are material: %s.")
        names = ", ".join(map(str, weighed.uncorrected))
        obstacles.append(Obstacle(text % names, period.url("findings")))
    if (version.snapshot.figures.creditable or 0) >= MAX_CERTIFIED:
        obstacles.append(Obstacle(_("No plant earns that many tonnes. Return the version.")))
    return obstacles


def _design_obstacles(book: Book, statement: Statement) -> list[Obstacle]:
    *earlier, own = book.crediting_periods[: statement.crediting.number]
    # An earlier design counts while it is open, since the values that all share are open with it.
    waiting = [each for each in earlier if each.design_status in _UNDER_WAY]
    waiting += [own] * (own.design_status in (*_UNDER_WAY, DesignStatus.REJECTED))
    text = _("The design was put up for validation, and has no positive opinion at present.")
    return [
        *(
            Obstacle(text if each is own else f"{each}: {text}", each.url("design"))
            for each in waiting
        ),
        *(Obstacle(text, each.url("design")) for each, text in departures(book, statement)),
    ]


def unsettled_gaps(version: Version) -> list[Gap]:
    """Return the days whose correction no late calibration has borne out."""
    return [gap for each in version.snapshot.statement.instruments for gap in each.unsettled_gaps]


def decide(
    *, by: Member, version: Version, outcome: str, comment: str, accepts_deviations: bool = False
) -> Decision:
    with reviewing(by, version):
        book = Book(by.project)
        period = book.period(version.period.number)
        if outcome != Outcome.POSITIVE and not comment:
            raise ValidationError({"comment": _("Give your reasons.")})
        decision = Decision(**act(by, period), version=version, outcome=outcome, comment=comment)
        if outcome == Outcome.POSITIVE:
            obstacles = obstacles_to_a_positive_opinion(book, version)
            period.status, decision.certified = Status.VERIFIED, version.snapshot.figures.creditable
            decision.accepts_deviations = bool(unsettled_gaps(version))
            if decision.accepts_deviations and not accepts_deviations:
                text = _(
                    "A correction has no late calibration behind it. Accept that, or return it."
                )
                obstacles.append(Obstacle(text))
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
    with write_access(by, Permission.REOPEN):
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
