from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.accounts.http import SignedInRequest
from apps.audit.descriptions import describe
from apps.audit.models import LogEntry
from apps.common.form_pages import posted, refusals_shown_in

from . import services
from .access import ProjectRequest, project_view
from .forms import NewProjectForm, ProjectForm
from .models import Project
from .roles import Permission


def new_project(request: SignedInRequest) -> HttpResponse:
    form = NewProjectForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            member = services.create_project(user=request.user, **form.cleaned_data)
            messages.success(request, _("The project is created, and you are its manager."))
            return redirect("fixed", member.project_id, 1)
    return render(request, "projects/new.html", {"form": form})


@project_view(Permission.MANAGE)
def edit_project(request: ProjectRequest) -> HttpResponse:
    form = ProjectForm(posted(request), instance=Project.objects.get())
    if form.is_valid():
        with refusals_shown_in(form):
            services.edit_project(by=request.member, edits=form.edits)
            messages.success(request, _("The project's details are saved."))
            return redirect(request.member.project)
    return render(request, "projects/edit.html", {"form": form})


@project_view(Permission.READ)
def history(request: ProjectRequest) -> HttpResponse:
    entries = LogEntry.objects.reverse()
    if query := "".join(filter(str.isprintable, request.GET.get("q", ""))).strip():
        entries = entries.filter(Q(label__icontains=query) | Q(actor__icontains=query))
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    context = {"query": query, "page": page, "history": list(map(describe, page))}
    return render(request, "projects/history.html", context)
