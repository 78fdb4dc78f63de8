from typing import Any

from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import render
from django_scopes import scope

from apps.accounts.http import SignedInRequest
from apps.projects.access import memberships
from apps.projects.roles import Permission

from ..models import DesignVersion, Version


def queue(request: SignedInRequest) -> HttpResponse:
    """List the versions of periods and designs that wait for this verifier, oldest first."""
    projects = [m.project_id for m in memberships(request.user) if m.may(Permission.VERIFY)]
    heavy = ("snapshot__statement_json", "snapshot__project_file_gzip")
    with scope(project=projects):
        waiting: list[Any] = []
        for model, of in ((Version, "period"), (DesignVersion, "crediting_period")):
            still_open = Q(**{f"{of}__versions__findings__is_open": True})
            counted = Count(f"{of}__versions__findings", filter=still_open)
            versions = model._default_manager.filter(decision=None).annotate(open_findings=counted)
            waiting += versions.select_related("project", of, "review", "snapshot").defer(*heavy)
        waiting.sort(key=lambda version: version.at)
        return render(request, "verification/queue.html", {"versions": waiting})
