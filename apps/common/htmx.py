"""Requests that htmx makes for a part of a page."""

from django.http import HttpRequest, HttpResponse


def is_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def refresh() -> HttpResponse:
    return HttpResponse(headers={"HX-Refresh": "true"})
