"""What the pages of a review share, whether it is of a period or of a design."""

from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from apps.monitoring.access import DataRequest
from apps.monitoring.edition_notice import edition_notice
from apps.monitoring.models import MonitoringPeriod, Submittable
from apps.monitoring.progress import period_context
from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission

from ..models import AnyVersion, Finding
from ..services.independence import may_verify


def findings_for(submittable: Submittable) -> QuerySet[Finding]:
    """Return its own and, for a period, the forward action requests left open before it."""
    if isinstance(submittable, CreditingPeriod):
        return Finding.of(submittable)
    earlier = Q(period__number__lt=submittable.number) | Q(period=None)
    handed_on = earlier & Q(kind=Finding.Kind.FAR, is_open=True)
    return Finding.objects.filter(Q(period=submittable) | handed_on).select_related("period")


def version_or_404(submittable: Submittable, number: int | None = None) -> Any:
    """Return the numbered version, or else the latest."""
    versions = submittable.versions.select_related("snapshot", "decision", "review")
    wanted = versions.count() if number is None else number
    return get_object_or_404(versions.defer("snapshot__project_file_gzip"), number=wanted)


def frame_context(request: DataRequest, submittable: Submittable) -> dict[str, Any]:
    if isinstance(submittable, CreditingPeriod):
        return {"frame": "design/base.html", "crediting": submittable}
    return period_context(request, submittable)


def review_context(request: DataRequest, version: AnyVersion) -> dict[str, Any]:
    submittable, context = version.submittable, {}
    if isinstance(submittable, MonitoringPeriod):
        if submittable.snapshot_id == version.snapshot_id:
            submittable.snapshot = version.snapshot  # so that its statement is read once
        context["edition_notice"] = edition_notice(request.data, submittable, version.snapshot)
    is_verifier = may_verify(request.member, submittable)
    return {
        **frame_context(request, submittable),
        **context,
        "version": version,
        "stated": version.snapshot.statement,
        "open_findings": findings_for(submittable).filter(is_open=True).count(),
        "is_verifier": is_verifier,
        "is_barred": request.member.may(Permission.VERIFY) and not is_verifier,
        "is_reviewing": is_verifier and not version.is_decided,
    }
