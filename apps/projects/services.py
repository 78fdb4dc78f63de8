from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.accounts.services import require_active
from apps.audit import log
from apps.calculation.engine.inputs import PROJECT_DETAILS, CreditingInputs, CreditingKind
from apps.calculation.schemes.credits.calendar import calendar_problems
from apps.common.errors import RefusedError, member_of
from apps.common.stale import Edit

from .access import write_access
from .edits import apply_edits
from .locks import VALIDATED_DETAILS, require_open
from .models import CreditingPeriod, Member, Project
from .roles import Permission, Role

EDITABLE_DETAILS = ("name", "host_country", "scale", *PROJECT_DETAILS)


@transaction.atomic
def create_project(
    *,
    user: User,
    name: str,
    methodology_key: str,
    host_country: str,
    kind: CreditingKind,
    start: date,
    years: int,
    details: Mapping[str, str] = {},
) -> Member:
    """Create a project with its first crediting period, and make `user` its manager."""
    kind = member_of(CreditingKind, kind, "kind")
    for key in details.keys() - {"scale", *PROJECT_DETAILS}:
        raise RefusedError("unknown_field", _("This cannot be edited."), key)
    fields = {"name": name, "methodology_key": methodology_key, "host_country": host_country}
    project = log.save(user, Project(**fields, **details))
    log.save(user, CreditingPeriod(project=project, number=1, kind=kind, start=start, years=years))
    for problem in calendar_problems([CreditingInputs(kind, start, years, {}, ())]):
        raise RefusedError("calendar", problem.message, problem.key)
    return log.save(user, Member(project=project, user=user, role=Role.MANAGER))


def edit_project(*, by: Member, edits: Mapping[str, Edit]) -> None:
    with write_access(by, Permission.MANAGE):
        if not edits.keys().isdisjoint(VALIDATED_DETAILS):
            require_open(by.project)
        apply_edits(by.user, Project.objects.get(), edits, EDITABLE_DETAILS)


def add_member(*, by: Member, user: User, role: Role) -> Member:
    with write_access(by, Permission.MANAGE):
        require_active(user)
        if Member.objects.filter(user=user).exists():
            raise RefusedError("duplicate", _("%s is in this project already.") % user)
        return log.save(by.user, Member(project=by.project, user=user, role=role))


def change_role(*, by: Member, member: Member, role: Role) -> None:
    with write_access(by, Permission.MANAGE):
        for current in Member.objects.filter(pk=member.pk):
            current.role = role
            log.save(by.user, current)
        _keep_a_manager()


def remove_member(*, by: Member, member: Member) -> None:
    with write_access(by, Permission.MANAGE):
        log.delete(by.user, *Member.objects.filter(pk=member.pk))
        _keep_a_manager()


def _keep_a_manager() -> None:
    if not Member.objects.filter(role=Role.MANAGER, user__is_active=True).exists():
        message = _("A project needs a manager. Appoint another one first.")
        raise RefusedError("last_manager", message)


def require_two_factor(*, by: Member, required: bool) -> None:
    with write_access(by, Permission.MANAGE):
        if required and not by.user.has_two_factor:
            message = _("Set up two-factor sign-in in your own account first.")
            raise RefusedError("two_factor", message)
        project = Project.objects.get()
        project.requires_two_factor = required
        log.save(by.user, project, is_data=False)


def set_archived(*, by: Member, archived: bool) -> None:
    with write_access(by, Permission.ARCHIVE):
        project = Project.objects.get()
        project.is_archived = archived
        log.save(by.user, project, is_data=False)
