"""Choosing a password through a link, which comes by mail or from an administrator."""

from typing import Any

from allauth.core import ratelimit
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.views import PasswordResetConfirmView, PasswordResetView
from django.http import HttpResponse
from django.urls import reverse_lazy
from django.utils.translation import gettext as _


class AskForLink(PasswordResetView):
    template_name = "accounts/forgotten.html"
    email_template_name = "accounts/forgotten_mail.txt"
    subject_template_name = "accounts/forgotten_subject.txt"
    success_url = reverse_lazy("account_login")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(has_mail=settings.HAS_MAIL_SERVER, **context)

    def form_valid(self, form: Any) -> HttpResponse:
        if not settings.HAS_MAIL_SERVER:
            return self.form_invalid(form)
        email = form.cleaned_data["email"].lower()
        if refusal := ratelimit.consume_or_429(self.request, action="reset_password", key=email):
            return refusal  # type: ignore[no-any-return]
        self.extra_email_context = {"site_url": settings.SITE_URL}
        messages.info(self.request, _("If that address has an account, a link is on its way."))
        return super().form_valid(form)


class SetPassword(PasswordResetConfirmView):
    template_name = "accounts/set_password.html"
    success_url = reverse_lazy("home")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        # A link must not stand in for the second factor.
        if form.user.has_two_factor:
            messages.success(self.request, _("Your password is changed. Sign in with it."))
        else:
            login(self.request, form.user)
        return response
