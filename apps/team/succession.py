"""An administrator gives a new manager to a project whose managers are all deactivated."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_scopes import scope, scopes_disabled

from apps.accounts.models import User
from apps.accounts.services import administering, require_active
from apps.audit import log
from apps.common.errors import RefusedError
from apps.notices.services import notify
from apps.projects.access import lock_project
from apps.projects.models import Member, Project
from apps.projects.roles import Permission, Role


def managers() -> QuerySet[Member]:
    """Return the managers in scope who can sign in."""
    return Member.objects.filter(role=Role.MANAGER, user__is_active=True)


def stranded_projects() -> list[Project]:
    with scopes_disabled():
        return list(Project.objects.exclude(pk__in=managers().values("project")).order_by("name"))


def managed_only_by(user: User) -> list[Project]:
    with scopes_disabled():
        own = Project.objects.filter(pk__in=managers().filter(user=user).values("project"))
        shared = managers().exclude(user=user).values("project")
        return list(own.exclude(pk__in=shared).order_by("name"))


def appoint_manager(*, by: User, project: Project, user: User) -> None:
    with administering(by), scope(project=project.pk):
        project = lock_project()
        if managers().exists():
            message = _("This project has a manager, who can appoint others.")
            raise RefusedError("has_manager", message)
        require_active(user)
        member = Member.objects.filter(user=user).first() or Member(project=project, user=user)
        member.role = Role.MANAGER
        log.save(by, member)
        text = _("The administrator %(by)s has made %(user)s a manager.") % {"by": by, "user": user}
        notify(project, Permission.READ, text, project.get_absolute_url(), by=by)
