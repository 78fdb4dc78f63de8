"""The two doors into a project: `project_view` to look, `write_access` to change."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django_scopes import scope, scopes_disabled

from apps.accounts.http import SignedInRequest
from apps.accounts.models import User
from apps.common.methodology_context import methodology_context

from .models import Member, Project
from .roles import Permission


class ProjectRequest(SignedInRequest):
    member: Member


View = Callable[..., HttpResponseBase]


def project_view(
    permission: Permission, *, post: Permission | None = None
) -> Callable[[View], View]:
    """Set `request.member`, and confine the view's queries to that member's project."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: ProjectRequest, project_id: int, **kwargs: Any) -> HttpResponseBase:
            with scope(project=project_id):
                members = Member.objects.select_related("project", "user")
                member = members.filter(user=request.user).first()
                if member is None:
                    raise Http404
                if member.lacks_two_factor:
                    return render(request, "projects/two_factor_needed.html", status=403)
                _require(member, post if post and request.method == "POST" else permission)
                request.member = member
                return view(request, **kwargs)

        return guarded

    return decorate


def member_context(request: HttpRequest) -> dict[str, object]:
    """Give every template of a project's pages the member and the methodology."""
    member = getattr(request, "member", None)
    return {"member": member, **methodology_context(member.project.methodology)} if member else {}


@contextmanager
def write_access(member: Member, permission: Permission) -> Iterator[None]:
    """Hold the project's lock for one transaction, so that its changes follow one another."""
    with scope(project=member.project_id), transaction.atomic():
        lock_project()
        # The role or the project may have changed while this request waited for the lock.
        _require(Member.objects.select_related("project").filter(pk=member.pk).first(), permission)
        yield


def lock_project() -> Project:
    try:
        return Project.objects.select_for_update(no_key=True).get()
    except Project.DoesNotExist:
        raise PermissionDenied(_("This project has been deleted.")) from None


def _require(member: Member | None, permission: Permission) -> None:
    if member is None or not member.has_role_for(permission):
        raise PermissionDenied(_("Your role in this project does not allow that."))
    if not member.may(permission):
        raise PermissionDenied(_("This project is archived, so nothing in it can be changed."))


def memberships(user: User, *, closed: bool = False) -> list[Member]:
    """List a user's memberships or, with `closed`, those barred for want of two-factor sign-in."""
    with scopes_disabled():
        own = Member.objects.filter(user=user).select_related("project")
        members = list(own.order_by("project__name"))
    for member in members:
        member.user = user
    return [member for member in members if member.lacks_two_factor == closed]
