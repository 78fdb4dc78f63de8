"""A form with a hidden `go` is saved when one of the page's links is followed."""

from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme


def link_followed(request: HttpRequest) -> str:
    """Return the path that the user was leaving for, if there is one on this site."""
    go = request.POST.get("go", "")
    is_local = go.startswith("/") and url_has_allowed_host_and_scheme(go, allowed_hosts=None)
    return go if is_local else ""
