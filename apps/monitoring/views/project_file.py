from io import BytesIO

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from apps.accounts.http import SignedInRequest
from apps.calculation.project_file import write_project
from apps.common.form_pages import form_page, posted
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..book import Book
from ..forms import ProjectFileForm
from ..services.project_import import import_project


def import_file(request: SignedInRequest) -> HttpResponse:
    form = ProjectFileForm(posted(request), request.FILES or None)

    def create() -> str:
        member = import_project(user=request.user, inputs=form.cleaned_data["file"])
        messages.success(request, _("The project is imported, and you are its manager."))
        return member.project.get_absolute_url()

    return form_page(request, form, create, "monitoring/import.html")


@project_view(Permission.READ)
def export_file(request: HttpRequest, member: Member) -> FileResponse:
    content = write_project(Book(member.project).inputs)
    filename = f"{member.project.file_stem}.json"
    return FileResponse(BytesIO(content), as_attachment=True, filename=filename)
