from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import reverse

from apps.calculation.language.numbers import NumberFormat, using_format
from apps.common.htmx import is_htmx

from . import kept_forms

View = Callable[..., HttpResponseBase]


class SignInRequired(LoginRequiredMiddleware):
    """Every view is private unless it says otherwise, and a lapsed sign-in loses no typing."""

    def process_view(
        self, request: HttpRequest, view_func: View, view_args: Any, view_kwargs: Any
    ) -> HttpResponseBase | None:
        if request.user.is_authenticated or not getattr(view_func, "login_required", True):
            kept_forms.forget_resent(request)
            return None
        if is_htmx(request):
            return HttpResponse(status=HTTPStatus.UNAUTHORIZED)
        if request.method == "POST" and kept_forms.keep(request):
            return redirect_to_login(reverse("resume"))
        return self.handle_no_permission(request, view_func)


def use_number_format(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        chosen = getattr(request.user, "number_format", NumberFormat.POINT)
        with using_format(NumberFormat(chosen)):
            return get_response(request)

    return middleware
