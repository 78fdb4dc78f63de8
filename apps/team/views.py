from django import forms
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import resolve
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_scopes import scope

from apps.accounts import kept_links
from apps.accounts.administration import administrator_view
from apps.accounts.forms import InvitedAccountForm
from apps.accounts.http import SignedInRequest
from apps.accounts.models import User
from apps.common.digests import token_hash
from apps.common.form_pages import posted, refusals_as_messages, refusals_shown_in
from apps.projects import services
from apps.projects.access import ProjectRequest, project_view
from apps.projects.forms import NewMemberForm, RoleForm
from apps.projects.models import Invitation, Member
from apps.projects.roles import Permission, Role

from . import invitations, succession
from .forms import SuccessorForm


@project_view(Permission.READ, post=Permission.MANAGE)
def members(request: ProjectRequest) -> HttpResponse:
    form = NewMemberForm(posted(request))
    if form.is_valid():
        email, role = form.cleaned_data["user"].lower(), form.cleaned_data["role"]
        with refusals_shown_in(form):
            if user := User.objects.filter(email=email).first():
                services.add_member(by=request.member, user=user, role=role)
                messages.success(request, _("%s can now open this project.") % user)
                return redirect(request.path)
            return _invite(request, email, role)
    people = Member.objects.select_related("user").prefetch_related("user__former_addresses")
    context = {
        "form": form,
        "members": people.order_by("-user__is_active", "role", "user__name"),
        "has_manager": succession.managers().exists(),
        "invitations": Invitation.objects.all(),
        "kept_links": kept_links.kept(request),
    }
    return render(request, "projects/members.html", context)


def _invite(request: ProjectRequest, email: str, role: Role) -> HttpResponse:
    is_second = Invitation.objects.filter(email=email).exists()
    path = invitations.invite(by=request.member, email=email, role=role)
    if is_second:
        messages.warning(request, _("The earlier link for %s no longer works.") % email)
    if path is None:
        messages.success(request, _("An invitation is on its way to %s.") % email)
        return redirect(request.path)
    made = Invitation.objects.get(email=email)
    kept_links.keep(request, token_hash(resolve(path).kwargs["token"]), path)
    return redirect("invitation_link", made.project_id, made.pk)


@project_view(Permission.MANAGE)
@never_cache
def invitation_link(request: ProjectRequest, invitation_id: int) -> HttpResponse:
    found = Invitation.objects.filter(pk=invitation_id, expires_at__gt=timezone.now()).first()
    path = found and kept_links.kept(request).get(found.token_hash)
    context = {"invitation": found, "link": path and request.build_absolute_uri(path)}
    return render(request, "projects/invitation_link.html", context, status=200 if found else 404)


@project_view(Permission.MANAGE)
def edit_member(request: ProjectRequest, member_id: int) -> HttpResponse:
    me, other = request.member, get_object_or_404(Member, pk=member_id)
    form = RoleForm(posted(request), initial={"role": other.role})
    if form.is_valid():
        with refusals_shown_in(form):
            if "remove" not in request.POST:
                services.change_role(by=me, member=other, role=form.cleaned_data["role"])
                return redirect("members", me.project_id)
            services.remove_member(by=me, member=other)
            messages.success(request, _("%s can no longer open this project.") % other.user)
            return redirect("home") if other == me else redirect("members", me.project_id)
    return render(request, "projects/member.html", {"form": form, "other": other})


@project_view(Permission.MANAGE)
@require_POST
def two_factor(request: ProjectRequest) -> HttpResponse:
    with refusals_as_messages(request):
        required = request.POST.get("required") == "yes"
        services.require_two_factor(by=request.member, required=required)
    return redirect("members", request.member.project_id)


@project_view(Permission.MANAGE)
@require_POST
def withdraw(request: ProjectRequest, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(Invitation, pk=invitation_id)
    invitations.withdraw(by=request.member, invitation=invitation)
    return redirect("members", request.member.project_id)


@login_not_required
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    found = invitations.find(token)
    if found is None:
        return render(request, "projects/invitation.html", status=404)
    known = User.objects.filter(email=found.email).first()
    if request.user.is_authenticated and request.user != known:
        raise PermissionDenied(_("This invitation is for %s. Sign out first.") % found.email)
    if known and request.user != known:
        return redirect_to_login(request.path)
    new = InvitedAccountForm(posted(request), instance=User(email=found.email))
    form = forms.Form(posted(request)) if known else new
    if form.is_valid():
        with refusals_shown_in(form):
            user = known or new.save(commit=False)
            invitations.accept(token=token, project_id=found.project_id, user=user)
            if not known:
                login(request, user)
            return redirect(found.project)
    return render(request, "projects/invitation.html", {"form": form, "invitation": found})


@administrator_view
def appoint_manager(request: SignedInRequest, stranded: int) -> HttpResponse:
    project = next((one for one in succession.stranded_projects() if one.pk == stranded), None)
    if project is None:
        messages.info(request, _("That project needs no new manager."))
        return redirect("accounts")
    with scope(project=project.pk):
        form = SuccessorForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            user = form.cleaned_data["user"]
            succession.appoint_manager(by=request.user, project=project, user=user)
            message = _("%(user)s now manages %(project)s.") % {"user": user, "project": project}
            messages.success(request, message)
            return redirect("accounts")
    return render(request, "projects/appoint_manager.html", {"form": form, "project": project})
