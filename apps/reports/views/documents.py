from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.monitoring.book import Book
from apps.monitoring.progress import period_context
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.models import versions_of

from ..basis import current_report
from ..models import DocumentKind, Report
from ..services import request_report

DRAFT_KINDS = (DocumentKind.MONITORING, DocumentKind.WORKBOOK)


@project_view(Permission.READ)
def report(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    versions = list(versions_of(period).select_related("decision").reverse())
    if request.method == "POST":
        version = {str(each.number): each for each in versions}.get(request.POST.get("version", ""))
        kind = request.POST.get("kind", DocumentKind.MONITORING)
        if kind not in (DocumentKind.values if version else DRAFT_KINDS):
            raise Http404
        request_report(by=member, number=number, kind=DocumentKind(kind), version=version)
        return redirect(request.path)
    editions = [
        (
            version,
            [
                (kind, current_report(period, version, kind))
                for kind in (DocumentKind if version else DRAFT_KINDS)
            ],
        )
        for version in (versions if period.is_frozen else [None, *versions])
    ]
    context = {**period_context(book, period, member), "editions": editions}
    return render(request, "reports/report.html", context)


@project_view(Permission.READ)
def report_status(request: HttpRequest, member: Member, report_id: int) -> HttpResponse:
    found = get_object_or_404(Report, pk=report_id)
    context = {
        "report": found,
        "kind": DocumentKind(found.kind),
        "version": found.version,
        "period": found.period,
    }
    return render(request, "reports/status.html", context)


@project_view(Permission.READ)
def download(request: HttpRequest, member: Member, report_id: int) -> FileResponse:
    found = get_object_or_404(Report.objects.exclude(file=""), pk=report_id)
    return FileResponse(found.file.open(), as_attachment=True, filename=found.download_name)
