from http import HTTPStatus

from allauth.account.decorators import reauthentication_required
from allauth.account.views import LoginView
from allauth.core import ratelimit
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.common.form_pages import posted, refusals_shown_in
from apps.common.htmx import is_htmx

from . import addresses, kept_forms, setup
from .forms import AccountForm, AddressForm, FirstAdministratorForm
from .http import SignedInRequest
from .models import User

sign_in = LoginView.as_view(extra_context={"setup_is_pending": lambda: not User.objects.exists()})


@login_not_required
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not setup.accepts(token):
        raise Http404
    user = User(is_administrator=True, awaits_number_format=True)
    form = FirstAdministratorForm(request.POST or None, instance=user)
    if form.is_valid():
        login(request, form.save())
        return redirect("home")
    return render(request, "accounts/setup.html", {"form": form})


def account(request: SignedInRequest) -> HttpResponse:
    form = AccountForm(request.POST or None, instance=User.objects.get(pk=request.user.pk))
    if form.is_valid():
        form.save()
        messages.success(request, _("Your settings are saved."))
        return redirect("account")
    return render(
        request, "accounts/account.html", {"form": form, "has_mail": settings.HAS_MAIL_SERVER}
    )


@reauthentication_required  # type: ignore[untyped-decorator]
def change_address(request: SignedInRequest) -> HttpResponse:
    form = AddressForm(posted(request))
    if form.is_valid():
        if refusal := ratelimit.consume_or_429(request, action="manage_email"):
            return refusal  # type: ignore[no-any-return]
        with refusals_shown_in(form):
            email = form.cleaned_data["email"]
            addresses.ask_to_move(user=request.user, email=email)
            messages.info(request, _("To finish, open the link that we sent to %s.") % email)
            return redirect("account")
    context = {"form": form, "has_mail": settings.HAS_MAIL_SERVER}
    return render(request, "accounts/change_address.html", context)


def confirm_address(request: SignedInRequest, token: str) -> HttpResponse:
    email, form = addresses.asked_for(request.user, token), forms.Form(posted(request))
    if email and form.is_valid():
        with refusals_shown_in(form):
            addresses.confirm_move(user=request.user, token=token)
            messages.success(request, _("From now on, sign in as %s.") % email)
            return redirect("account")
    return render(request, "accounts/confirm_address.html", {"form": form, "email": email})


def resume(request: SignedInRequest) -> HttpResponse:
    if kept := kept_forms.kept_for(request):
        context = {"forms": kept, "resent_field": kept_forms.RESENT_FIELD}
        return render(request, "accounts/resume.html", context)
    return redirect("home")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in again in another tab outdates the token of every form that is still open."""
    if is_htmx(request):
        return HttpResponse(status=HTTPStatus.UNAUTHORIZED)
    if kept_forms.keep(request):
        return redirect("resume")
    context = {"exception": _("The form was out of date. Go back, reload it and try again.")}
    return render(request, "403.html", context, status=HTTPStatus.FORBIDDEN)
