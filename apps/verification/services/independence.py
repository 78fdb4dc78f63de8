"""Who may verify: a verifier who has entered none of the data."""

from django.db.models import Q
from django.utils.translation import gettext as _

from apps.audit.models import LogEntry
from apps.common.errors import RefusedError
from apps.monitoring.models import Submittable
from apps.projects.models import Member
from apps.projects.roles import Permission


def entered_data(member: Member, submittable: Submittable) -> bool:
    """Look in a period itself, and in the design and the instruments that all periods share."""
    bearing = Q(period_id=submittable.place.period_id) | Q(period_id=None)
    return LogEntry.objects.filter(bearing, user=member.user, is_data=True).exists()


def may_verify(member: Member, submittable: Submittable) -> bool:
    return member.may(Permission.VERIFY) and not entered_data(member, submittable)


def require_independence(member: Member, submittable: Submittable) -> None:
    if entered_data(member, submittable):
        of_period = _("You entered data for this period, so you cannot verify it.")
        of_design = _("You entered data for this design, so you cannot validate it.")
        message = of_period if submittable.place.period_id else of_design
        raise RefusedError("not_independent", message)
