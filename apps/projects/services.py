from collections.abc import Mapping
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit import log

from .access import write_access
from .edits import Edit, apply_edits
from .locks import VALIDATED_DETAILS, require_open
from .models import CreditingPeriod, Member, Project
from .roles import Permission, Role


@transaction.atomic
def create_project(*, user: User, kind: str, start: date, years: int, **details: str) -> Member:
    """Whoever creates a project manages it."""
    project = log.save(user, Project(**details))
    log.save(user, CreditingPeriod(project=project, number=1, kind=kind, start=start, years=years))
    return log.save(user, Member(project=project, user=user, role=Role.MANAGER))


def edit_project(*, by: Member, edits: Mapping[str, Edit]) -> None:
    with write_access(by, Permission.MANAGE):
        if not edits.keys().isdisjoint(VALIDATED_DETAILS):
            require_open(by.project)
        apply_edits(by.user, Project.objects.get(), edits)


def add_member(*, by: Member, user: User, role: str) -> Member:
    with write_access(by, Permission.MANAGE):
        if Member.objects.filter(user=user).exists():
            raise ValidationError(_("%s is in this project already.") % user)
        return log.save(by.user, Member(project=by.project, user=user, role=role))


def change_role(*, by: Member, member: Member, role: str) -> None:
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
    if not Member.objects.filter(role=Role.MANAGER).exists():
        raise ValidationError(_("A project needs a manager. Appoint another one first."))


def require_two_factor(*, by: Member, required: bool) -> None:
    with write_access(by, Permission.MANAGE):
        if required and not by.user.has_two_factor:
            raise ValidationError(_("Set up two-factor sign-in in your own account first."))
        project = Project.objects.get()
        project.requires_two_factor = required
        log.save(by.user, project, is_data=False)
