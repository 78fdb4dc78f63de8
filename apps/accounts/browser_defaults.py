"""Takes a time zone and a number format from the browser, where a person has none yet."""

from contextlib import suppress
from typing import Any

from babel import Locale, UnknownLocaleError
from babel.numbers import get_decimal_symbol
from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from apps.calculation.language.numbers import NumberFormat

from . import time_zones
from .models import User

ZONE_COOKIE = "time_zone"  # set by site.js


def adopt(request: HttpRequest, user: User, **signal: Any) -> None:
    """Run at each sign-in. Whatever changes the look of pages is said."""
    changes: dict[str, object] = {}
    news = []
    if not user.time_zone and (
        zone := time_zones.present_name(request.COOKIES.get(ZONE_COOKIE, ""))
    ):
        changes["time_zone"] = zone
        if zone != "UTC":
            news.append(_("Times are shown for %s.") % zone.replace("_", " "))
    if user.awaits_number_format:
        style = _number_format(request.headers.get("Accept-Language", ""))
        changes |= {"number_format": style.value, "awaits_number_format": False}
        if style != user.number_format:
            news.append(_("Numbers are shown and typed as %s.") % style.example)
    for name, value in changes.items():
        setattr(user, name, value)
    user.save(update_fields=changes)
    if news:
        news.append(_("This comes from your browser. To change it, choose your name at the top."))
        messages.info(request, " ".join(news), fail_silently=True)


def _number_format(languages: str) -> NumberFormat:
    first = languages.partition(",")[0].partition(";")[0].strip()
    for tag in (first, first.partition("-")[0]):
        with suppress(ValueError, UnknownLocaleError):
            is_comma = get_decimal_symbol(Locale.parse(tag, sep="-")) == ","
            return NumberFormat.COMMA if is_comma else NumberFormat.POINT
    return NumberFormat.POINT
