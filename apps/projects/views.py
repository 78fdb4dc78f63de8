from functools import partial

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.http import SignedInRequest
from apps.audit.descriptions import describe
from apps.audit.models import LogEntry
from apps.audit.search import search_log
from apps.common.form_pages import link_followed, posted, refusals_shown_in

from . import deletion, services
from .access import ProjectRequest, project_view
from .creation import create_once
from .forms import DeletionForm, NewProjectForm, ProjectForm
from .models import Project
from .roles import Permission


def new_project(request: SignedInRequest) -> HttpResponse:
    form = NewProjectForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            ticket, answers = form.cleaned_data.pop("ticket"), form.cleaned_data
            create = partial(services.create_project, user=request.user, **answers)
            member = create_once(user=request.user, ticket=ticket, content=answers, create=create)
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
            return redirect(link_followed(request) or request.member.project)
    context = {"form": form, "has_submitted": deletion.has_submitted(request.member.project)}
    return render(request, "projects/edit.html", context)


@project_view(Permission.ARCHIVE)
@require_POST
def archive_project(request: ProjectRequest) -> HttpResponse:
    archived = "bring_back" not in request.POST
    services.set_archived(by=request.member, archived=archived)
    if not archived:
        messages.success(request, _("The project is back in use."))
    return redirect(request.member.project)


@project_view(Permission.ARCHIVE)
def delete_project(request: ProjectRequest) -> HttpResponse:
    project, form = request.member.project, DeletionForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            deletion.delete_project(by=request.member, name=form.cleaned_data["name"])
            messages.success(request, _("%s is deleted.") % project)
            return redirect("home")
    context = {"form": form, "has_submitted": deletion.has_submitted(project)}
    return render(request, "projects/delete.html", context)


@project_view(Permission.READ)
def history(request: ProjectRequest) -> HttpResponse:
    query = "".join(filter(str.isprintable, request.GET.get("q", ""))).strip()
    page = Paginator(search_log(query), 50).get_page(request.GET.get("page"))
    entries = LogEntry.objects.filter(pk__in=list(page)).reverse()
    context = {"query": query, "page": page, "history": list(map(describe, entries))}
    return render(request, "projects/history.html", context)
