import secrets
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scope, scopes_disabled

from apps.accounts.addresses import require_not_given_up
from apps.accounts.models import User
from apps.audit import log
from apps.common.digests import token_hash
from apps.common.errors import RefusedError
from apps.notices.services import send
from apps.projects.access import lock_project, write_access
from apps.projects.models import Invitation, Member
from apps.projects.roles import Permission, Role

DAYS = 7


def invite(*, by: Member, email: str, role: Role) -> str | None:
    """Invite, and return the link's path unless it went by mail, to its owner alone."""
    token = secrets.token_urlsafe(32)
    path = reverse("invitation", args=[token])
    with write_access(by, Permission.MANAGE):
        require_not_given_up(email)
        log.delete(by.user, *Invitation.objects.filter(email=email))
        invitation = Invitation(
            project=by.project,
            by=by,
            email=email,
            role=role,
            token_hash=token_hash(token),
            expires_at=timezone.now() + timedelta(days=DAYS),
        )
        log.save(by.user, invitation)
        subject = _("An invitation to %s") % by.project
        text = _("%(name)s invites you to Stillbook. This link works once, for %(days)d days.")
        body = f"{text % {'name': by.user, 'days': DAYS}}\n\n{settings.SITE_URL}{path}\n"
        return None if send(by.project, [email], subject, body, by=by.user) else path


def withdraw(*, by: Member, invitation: Invitation) -> None:
    with write_access(by, Permission.MANAGE):
        log.delete(by.user, *Invitation.objects.filter(pk=invitation.pk))


def find(token: str) -> Invitation | None:
    """Find an invitation. It holds only while its sender can manage the project."""
    with scopes_disabled():
        live = Invitation.objects.filter(
            token_hash=token_hash(token), expires_at__gt=timezone.now()
        )
        live = live.filter(by__role__in=Permission.MANAGE.roles, by__user__is_active=True)
        live = live.filter(project__is_archived=False)
        return live.select_related("project", "by__user").first()


def accept(*, token: str, project_id: int, user: User) -> None:
    """Save `user` if it is new."""
    with scope(project=project_id), transaction.atomic():
        project, invitation = lock_project(), find(token)
        is_taken = not user.pk and User.objects.filter(email=user.email).exists()
        if invitation is None or invitation.email != user.email or is_taken:
            raise RefusedError("expired", _("This invitation cannot be used any more."))
        if not user.pk:
            require_not_given_up(user.email)
            user.awaits_number_format = True
            user.save()
        if not Member.objects.filter(user=user).exists():
            log.save(user, Member(project=project, user=user, role=invitation.role))
        log.delete(user, invitation)
