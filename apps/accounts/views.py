from http import HTTPStatus

from allauth.account.views import LoginView
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.common.htmx import is_htmx

from . import kept_forms, setup
from .forms import AccountForm, FirstAdministratorForm, NewAccountForm
from .http import SignedInRequest
from .models import User

sign_in = LoginView.as_view(extra_context={"setup_is_pending": lambda: not User.objects.exists()})


@login_not_required
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not setup.accepts(token):
        raise Http404
    form = FirstAdministratorForm(request.POST or None, instance=User(is_administrator=True))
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
    return render(request, "accounts/account.html", {"form": form})


def accounts(request: SignedInRequest) -> HttpResponse:
    _require_administrator(request)
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        return _show_password_link(request, User.objects.create_user(**form.cleaned_data))
    context = {"form": form, "accounts": User.objects.order_by("name")}
    return render(request, "accounts/accounts.html", context)


@require_POST
def password_link(request: SignedInRequest, user_id: int) -> HttpResponse:
    _require_administrator(request)
    return _show_password_link(request, get_object_or_404(User, pk=user_id))


def _require_administrator(request: SignedInRequest) -> None:
    if not request.user.is_administrator:
        raise PermissionDenied


def _show_password_link(request: HttpRequest, user: User) -> HttpResponse:
    account = urlsafe_base64_encode(str(user.pk).encode())
    arguments = [account, default_token_generator.make_token(user)]
    link = request.build_absolute_uri(reverse("set_password", args=arguments))
    return render(request, "accounts/password_link.html", {"account": user, "link": link})


def resume(request: SignedInRequest) -> HttpResponse:
    if forms := kept_forms.kept_for(request):
        context = {"forms": forms, "resent_field": kept_forms.RESENT_FIELD}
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
