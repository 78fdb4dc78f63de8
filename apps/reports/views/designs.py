from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.monitoring.book import Book
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.models import DesignVersion, design_versions_of

from ..models import DesignSummary
from ..services import current_summary, request_summary


@project_view(Permission.READ)
def summaries(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    crediting = Book(member.project).crediting_period(number)
    versions: list[DesignVersion | None] = [] if crediting.is_locked else [None]
    versions += design_versions_of(crediting).reverse()
    if request.method == "POST":
        for version in versions:
            if request.POST.get("version", "") == (str(version.number) if version else ""):
                request_summary(by=member, crediting=crediting, version=version)
        return redirect(request.path)
    editions = [(version, current_summary(crediting, version)) for version in versions]
    context = {"member": member, "crediting": crediting, "editions": editions}
    return render(request, "reports/design_summaries.html", context)


@project_view(Permission.READ)
def download(request: HttpRequest, member: Member, summary_id: int) -> FileResponse:
    found = get_object_or_404(DesignSummary.objects.exclude(file=""), pk=summary_id)
    return FileResponse(found.file.open(), as_attachment=True, filename=str(found))
