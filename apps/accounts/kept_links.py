"""Keeps a one-time link in its maker's session, so that a page can show it again.

Making the link and showing it are two requests. Otherwise a reload would make another.
"""

from django.http import HttpRequest

MAX_KEPT = 100

_SESSION_KEY = "kept_links"


def keep(request: HttpRequest, key: str, link: str) -> None:
    others = [pair for pair in request.session.get(_SESSION_KEY, []) if pair[0] != key]
    request.session[_SESSION_KEY] = [*others, [key, link]][-MAX_KEPT:]


def kept(request: HttpRequest) -> dict[str, str]:
    """Return the links by their keys. Whether one still works is for the caller to find out."""
    return dict(request.session.get(_SESSION_KEY, []))
