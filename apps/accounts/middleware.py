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
from apps.common.templatetags.moments import showing_zone

from . import kept_forms, time_zones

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


def use_own_formats(get_response: View) -> View:
    """Show numbers and moments in the user's way."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        chosen = getattr(request.user, "number_format", NumberFormat.POINT)
        zone = time_zones.zone(getattr(request.user, "time_zone", ""))
        with using_format(NumberFormat(chosen)), showing_zone(zone):
            return get_response(request)

    return middleware
