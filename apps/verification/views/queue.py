from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django_scopes import scope

from apps.accounts.http import SignedInRequest
from apps.projects.access import memberships
from apps.projects.roles import Permission

from ..models import Finding, Version


def queue(request: SignedInRequest) -> HttpResponse:
    projects = [
        each.project_id for each in memberships(request.user) if each.may(Permission.VERIFY)
    ]
    with scope(project=projects):
        waiting = Version.objects.filter(decision=None).order_by("at")
        versions = waiting.select_related("project", "period", "review", "snapshot").defer(
            "snapshot__statement_json", "snapshot__project_file_gzip"
        )
        still_open = Finding.objects.filter(is_open=True).order_by().values_list("period")
        counts = dict(still_open.annotate(Count("pk")))
        rows = [(version, counts.get(version.period_id, 0)) for version in versions]
    return render(request, "verification/queue.html", {"rows": rows})
