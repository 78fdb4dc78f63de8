"""Who may verify a period, and the door through which every verifier's act goes."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from apps.audit import log
from apps.audit.models import LogEntry
from apps.monitoring.models import MonitoringPeriod
from apps.projects.access import acting
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import Decision, DesignDecision, DesignVersion, Review, Version


def entered_data(member: Member, period: MonitoringPeriod | None) -> bool:
    """In the period, or in the design and the instruments that all periods share."""
    bearing = Q(period_id=period and period.pk) | Q(period_id=None)
    return LogEntry.objects.filter(bearing, user=member.user, is_data=True).exists()


def may_verify(member: Member, period: MonitoringPeriod | None) -> bool:
    return member.may(Permission.VERIFY) and not entered_data(member, period)


def require_independence(member: Member, period: MonitoringPeriod | None) -> None:
    if entered_data(member, period):
        raise ValidationError(
            _("You entered data for this period, so you cannot verify it.")
            if period
            else _("You entered data for this design, so you cannot validate it.")
        )


@contextmanager
def reviewing(by: Member, version: Version | DesignVersion) -> Iterator[None]:
    """`acting`, on a version that still awaits its decision. The first act begins the review."""
    with acting(by, Permission.VERIFY):
        is_period = isinstance(version, Version)
        require_independence(by, getattr(version, "period", None))
        decisions = Decision.objects if is_period else DesignDecision.objects
        if decision := decisions.filter(version=version.pk).first():
            message = _("This version is no longer under review: %s.")
            raise ValidationError(message % decision.get_outcome_display().lower())
        if isinstance(version, Version) and not Review.objects.filter(version=version).exists():
            log.save(by.user, Review(**act(by, version.period), version=version))
        yield


def act(by: Member, period: MonitoringPeriod | None) -> dict[str, object]:
    """The fields that every `PeriodAct` has."""
    return {"project": by.project, "period": period, "by": by.user}
