"""The administrators' pages."""

from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from apps.common.form_pages import posted, refusals_as_messages, refusals_shown_in

from . import kept_links, services
from .forms import AddressForm, NewAccountForm
from .http import SignedInRequest
from .middleware import View
from .models import User


def administrator_view(view: View) -> View:
    @wraps(view)
    def guarded(request: SignedInRequest, **kwargs: Any) -> HttpResponseBase:
        if not request.user.is_administrator:
            raise PermissionDenied
        return view(request, **kwargs)

    return guarded


@administrator_view
def accounts(request: SignedInRequest) -> HttpResponse:
    form = NewAccountForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            user = services.create_account(by=request.user, **form.cleaned_data)
            return _make_password_link(request, user)
    users = User.objects.prefetch_related("former_addresses").order_by("-is_active", "name")
    context = {"form": form, "accounts": users}
    return render(request, "accounts/accounts.html", context)


@administrator_view
def edit_account(request: SignedInRequest, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    if action := request.POST.get("action"):
        with refusals_as_messages(request):
            _act(request, user, action)
        request.user.refresh_from_db()
        return redirect(request.path if request.user.is_administrator else "home")
    form = AddressForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            services.change_address(by=request.user, user=user, email=form.cleaned_data["email"])
            messages.success(request, _("The address is changed."))
            return redirect(request.path)
    return render(request, "accounts/edit_account.html", {"form": form, "account": user})


def _act(request: SignedInRequest, user: User, action: str) -> None:
    match action:
        case "deactivate":
            services.deactivate(by=request.user, user=user)
            messages.success(request, _("%s is signed out, and cannot sign in.") % user)
        case "reactivate":
            services.reactivate(by=request.user, user=user)
            messages.success(request, _("%s can sign in again.") % user)
        case "appoint":
            services.set_administrator(by=request.user, user=user, is_administrator=True)
            messages.success(request, _("%s is now an administrator.") % user)
        case "dismiss":
            services.set_administrator(by=request.user, user=user, is_administrator=False)
            messages.success(request, _("%s is no longer an administrator.") % user)


@administrator_view
@never_cache
def password_link(request: SignedInRequest, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    if request.method == "POST":
        with refusals_as_messages(request):
            services.require_active(user)
            return _make_password_link(request, user)
        return redirect("edit_account", user.pk)
    token, link = kept_links.kept(request).get(f"password:{user.pk}"), None
    if user.is_active and default_token_generator.check_token(user, token):
        arguments = [urlsafe_base64_encode(str(user.pk).encode()), token]
        link = request.build_absolute_uri(reverse("set_password", args=arguments))
    return render(request, "accounts/password_link.html", {"account": user, "link": link})


def _make_password_link(request: HttpRequest, user: User) -> HttpResponse:
    kept_links.keep(request, f"password:{user.pk}", default_token_generator.make_token(user))
    return redirect("password_link", user.pk)
