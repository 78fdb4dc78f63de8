from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.calculation.statement import encode
from apps.monitoring.book import Book
from apps.monitoring.freezing import record_statement
from apps.monitoring.progress import period_context
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.models import Version, versions_of

from ..models import Report
from ..services import request_report


@project_view(Permission.READ)
def report(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    if request.method == "POST":
        wanted = request.POST.get("version", "")
        version = None
        if wanted.isdecimal() and len(wanted) < 5:
            version = get_object_or_404(Version, period=period, number=int(wanted))
        request_report(by=member, number=number, version=version)
        return redirect(request.path)
    reports = {
        each.version_id: each for each in Report.objects.filter(period=period).select_related("job")
    }
    draft = None if period.is_frozen else reports.get(None)
    is_old = draft is not None and draft.draft_json != encode(record_statement(number))
    context = {
        **period_context(book, period, member),
        "versions": [(each, reports.get(each.pk)) for each in versions_of(period).reverse()],
        "draft": None if is_old else draft,
        "draft_is_old": is_old,
    }
    return render(request, "reports/report.html", context)


@project_view(Permission.READ)
def report_status(request: HttpRequest, member: Member, report_id: int) -> HttpResponse:
    found = get_object_or_404(Report, pk=report_id)
    context = {"report": found, "version": found.version, "period": found.period}
    return render(request, "reports/status.html", context)


@project_view(Permission.READ)
def download(request: HttpRequest, member: Member, report_id: int) -> FileResponse:
    found = get_object_or_404(Report.objects.exclude(file=""), pk=report_id)
    return FileResponse(found.file.open(), as_attachment=True, filename=found.download_name)
