from django import forms
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.forms import InvitedAccountForm
from apps.accounts.models import User
from apps.common.form_pages import form_page, posted
from apps.projects import services
from apps.projects.access import project_view
from apps.projects.forms import NewMemberForm, RoleForm
from apps.projects.models import Invitation, Member
from apps.projects.roles import Permission

from . import invitations


@project_view(Permission.READ, post=Permission.MANAGE)
def members(request: HttpRequest, member: Member) -> HttpResponse:
    form = NewMemberForm(posted(request))

    def add() -> str | HttpResponse:
        email, role = form.cleaned_data["user"].lower(), form.cleaned_data["role"]
        if user := User.objects.filter(email=email).first():
            services.add_member(by=member, user=user, role=role)
            messages.success(request, _("%s can now open this project.") % user)
        elif path := invitations.invite(by=member, email=email, role=role):
            context = {"member": member, "email": email, "link": request.build_absolute_uri(path)}
            return render(request, "projects/invitation_link.html", context)
        else:
            messages.success(request, _("An invitation is on its way to %s.") % email)
        return request.path

    context = {
        "member": member,
        "members": Member.objects.select_related("user").order_by("role", "user__name"),
        "invitations": Invitation.objects.all(),
    }
    return form_page(request, form, add, "projects/members.html", **context)


@project_view(Permission.MANAGE)
def edit_member(request: HttpRequest, member: Member, member_id: int) -> HttpResponse:
    other = get_object_or_404(Member, pk=member_id)
    form = RoleForm(posted(request), initial={"role": other.role})

    def save() -> str:
        if "remove" not in request.POST:
            services.change_role(by=member, member=other, role=form.cleaned_data["role"])
            return reverse("members", args=[member.project_id])
        services.remove_member(by=member, member=other)
        messages.success(request, _("%s can no longer open this project.") % other.user)
        return reverse("home") if other == member else reverse("members", args=[member.project_id])

    return form_page(request, form, save, "projects/member.html", member=member, other=other)


@project_view(Permission.MANAGE)
@require_POST
def two_factor(request: HttpRequest, member: Member) -> HttpResponse:
    try:
        services.require_two_factor(by=member, required=request.POST.get("required") == "yes")
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
    return redirect("members", member.project_id)


@project_view(Permission.MANAGE)
@require_POST
def withdraw(request: HttpRequest, member: Member, invitation_id: int) -> HttpResponse:
    invitations.withdraw(by=member, invitation=get_object_or_404(Invitation, pk=invitation_id))
    return redirect("members", member.project_id)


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

    def join() -> str:
        user = known or new.save(commit=False)
        invitations.accept(token=token, project_id=found.project_id, user=user)
        if not known:
            login(request, user)
        return found.project.get_absolute_url()

    form = forms.Form(posted(request)) if known else new
    return form_page(request, form, join, "projects/invitation.html", invitation=found)
