from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django_scopes import scope, scopes_disabled

from apps.accounts.http import SignedInRequest
from apps.jobs.models import Job
from apps.jobs.queue import retry
from apps.projects.access import memberships

from .models import Notice
from .tasks import deliver


def _notices_of(request: HttpRequest) -> QuerySet[Notice]:
    with scopes_disabled():
        return Notice.objects.filter(member__user=request.user.pk)


def unread(request: HttpRequest) -> dict[str, object]:
    """Give templates the number of unread notices. It is counted only if one asks."""
    return {"unread_notices": lambda: _notices_of(request).filter(is_read=False).count()}


def notices(request: SignedInRequest) -> HttpResponse:
    projects = [member.project_id for member in memberships(request.user)]
    with scope(project=projects):
        mailings = Job.objects.filter(task=deliver.name, requested_by=request.user)
        unsent = [job for job in mailings.exclude(state=Job.State.DONE) if job.needs_retry]
        if request.method == "POST":
            for job in unsent:
                retry(job, requested_by=request.user)
            return redirect("notices")
    mine = _notices_of(request).filter(member__project__in=projects)
    mine = mine.select_related("member__project")
    page = Paginator(mine, 50).get_page(request.GET.get("page"))
    shown = list(page)
    _notices_of(request).filter(pk__in=[notice.pk for notice in shown]).update(is_read=True)
    return render(request, "notices/list.html", {"page": page, "notices": shown, "unsent": unsent})
