from collections.abc import Iterable
from functools import partial

from django.conf import settings
from django.db.models import QuerySet

from apps.accounts.models import User
from apps.jobs.queue import enqueue
from apps.projects.models import Member, Project
from apps.projects.roles import Permission

from .models import Mail, Notice
from .tasks import deliver


def notify(
    project: Project, to: Permission, text: str, path: str, *, by: User, echo: bool = False
) -> None:
    """Tell the members who have a permission. `by` hears of it only with `echo`."""
    members = _members(to)
    _tell(project, list(members if echo else members.exclude(user=by)), text, path, by)


def remind(project: Project, to: Permission, text: str, path: str, occasion: str) -> None:
    """Tell those who have not been told on this occasion. The caller holds the project's lock."""
    if members := list(_members(to).exclude(notices__occasion=occasion)):
        _tell(project, members, text, path, members[0].user, occasion)


def _members(having: Permission) -> QuerySet[Member]:
    members = Member.objects.filter(role__in=having.roles, user__is_active=True)
    return members.select_related("user")


def _tell(
    project: Project, members: list[Member], text: str, path: str, by: User, occasion: str = ""
) -> None:
    notice = partial(Notice, text=text, path=path, occasion=occasion)
    Notice.objects.bulk_create(notice(member=member) for member in members)
    body = f"{project}\n\n{text}\n\n{settings.SITE_URL}{path}\n"
    send(project, (member.user.email for member in members), f"{project}: {text}", body, by=by)


def send(project: Project, recipients: Iterable[str], subject: str, body: str, *, by: User) -> bool:
    """Queue a mail, and return False if there is no mail server or nobody to write to."""
    recipients = list(recipients)
    if not (settings.HAS_MAIL_SERVER and recipients):
        return False
    job = enqueue(deliver, project_id=project.pk, requested_by=by)
    mail = partial(Mail, project=project, job=job, subject=subject[:200], body=body)
    Mail.objects.bulk_create(mail(recipient=recipient) for recipient in recipients)
    return True
