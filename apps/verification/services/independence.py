"""Who may verify a period, and the door through which every verifier's act goes."""

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from apps.audit.models import LogEntry
from apps.monitoring.models import MonitoringPeriod
from apps.projects.models import Member
from apps.projects.roles import Permission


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
