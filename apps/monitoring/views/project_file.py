from functools import partial
from io import BytesIO

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.accounts.http import SignedInRequest
from apps.calculation.project_file import write_project
from apps.common.form_pages import posted, refusals_shown_in
from apps.projects.creation import CreationForm, create_once
from apps.projects.roles import Permission

from ..access import DataRequest, data_view
from ..forms import ProjectFileForm
from ..services.project_import import import_project


class ImportForm(CreationForm, ProjectFileForm):
    pass


def import_file(request: SignedInRequest) -> HttpResponse:
    form = ImportForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusals_shown_in(form):
            inputs = form.cleaned_data["file"]
            member = create_once(
                user=request.user,
                ticket=form.cleaned_data["ticket"],
                content=write_project(inputs),
                create=partial(import_project, user=request.user, inputs=inputs),
            )
            messages.success(request, _("The project is imported, and you are its manager."))
            return redirect(member.project)
    return render(request, "monitoring/import.html", {"form": form})


@data_view(Permission.READ)
def export_file(request: DataRequest) -> FileResponse:
    content, filename = write_project(request.data.inputs), f"{request.data.project.file_stem}.json"
    return FileResponse(BytesIO(content), as_attachment=True, filename=filename)
