"""The page of a period's or a design's documents, and their downloads."""

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.models import Submittable
from apps.projects.access import ProjectRequest, project_view
from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission
from apps.verification.models import AnyVersion
from apps.verification.views.context import frame_context

from ..basis import current_document, kinds_of
from ..models import AnyDocument, DesignSummary, DocumentKind, Report
from ..services import request_document


@data_view(Permission.READ)
def documents(request: DataRequest, submittable: Submittable) -> HttpResponse:
    if isinstance(submittable, CreditingPeriod) and not request.data.methodology.design.stages:
        raise Http404
    versions: list[AnyVersion] = list(submittable.versions.select_related("decision").reverse())
    if request.method == "POST":
        version = {str(v.number): v for v in versions}.get(request.POST.get("version", ""))
        kinds = kinds_of(submittable, version)
        if (kind := request.POST.get("kind", kinds[0])) not in kinds:
            raise Http404
        kind = DocumentKind(kind)
        request_document(by=request.member, submittable=submittable, kind=kind, version=version)
        return redirect(request.path)
    groups = []
    for version in versions if submittable.is_frozen else [None, *versions]:
        kinds = kinds_of(submittable, version)
        made = [(kind, current_document(submittable, version, kind)) for kind in kinds]
        groups.append((version, made))
    context = frame_context(request, submittable) | {"groups": groups}
    return render(request, "reports/documents.html", context)


def _document(report_id: int | None = None, summary_id: int | None = None) -> AnyDocument:
    if summary_id is None:
        return get_object_or_404(Report, pk=report_id)
    return get_object_or_404(DesignSummary, pk=summary_id)


@project_view(Permission.READ)
def status(request: ProjectRequest, **which: int) -> HttpResponse:
    document = _document(**which)
    kind = DocumentKind(document.kind)
    context = {"document": document, "kind": kind, "version": document.version}
    return render(request, "reports/status.html", context)


@project_view(Permission.READ)
def download(request: ProjectRequest, **which: int) -> FileResponse:
    if not (document := _document(**which)).file:
        raise Http404
    return FileResponse(document.file.open(), as_attachment=True, filename=str(document))
