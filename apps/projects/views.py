from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.http import SignedInRequest
from apps.audit.descriptions import describe
from apps.audit.models import LogEntry
from apps.common.form_pages import form_page, posted

from . import services
from .access import project_view
from .forms import NewProjectForm, ProjectForm
from .models import Member, Project
from .roles import Permission


def new_project(request: SignedInRequest) -> HttpResponse:
    form = NewProjectForm(posted(request))

    def create() -> str:
        member = services.create_project(user=request.user, **form.cleaned_data)
        messages.success(request, _("The project is created, and you are its manager."))
        return reverse("fixed", args=[member.project_id, 1])

    return form_page(request, form, create, "projects/new.html")


@project_view(Permission.MANAGE)
def edit_project(request: HttpRequest, member: Member) -> HttpResponse:
    form = ProjectForm(posted(request), instance=Project.objects.get())

    def save() -> str:
        services.edit_project(by=member, edits=form.edits)
        messages.success(request, _("The project's details are saved."))
        return member.project.get_absolute_url()

    return form_page(request, form, save, "projects/edit.html", member=member)


@project_view(Permission.READ)
def history(request: HttpRequest, member: Member) -> HttpResponse:
    entries = LogEntry.objects.reverse()
    if query := "".join(filter(str.isprintable, request.GET.get("q", ""))).strip():
        entries = entries.filter(Q(label__icontains=query) | Q(actor__icontains=query))
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    context = {"member": member, "query": query, "page": page, "history": list(map(describe, page))}
    return render(request, "projects/history.html", context)
