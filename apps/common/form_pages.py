"""What the views of forms share."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, QueryDict
from django.utils.http import url_has_allowed_host_and_scheme

from .stale import StaleError


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def link_followed(request: HttpRequest) -> str:
    """Return where a saved form leads: the link in its hidden `go`, or else the page's `next`."""
    go = request.POST.get("go") or request.GET.get("next", "")
    is_local = go.startswith("/") and url_has_allowed_host_and_scheme(go, allowed_hosts=None)
    return go if is_local else ""


@contextmanager
def refusals_shown_in(form: forms.BaseForm) -> Iterator[None]:
    """Put a service's refusal into the form, and go on after the block to show it again."""
    try:
        yield
    except ValidationError as refusal:
        if isinstance(refusal, StaleError):
            form.data = form.data.copy()  # type: ignore[attr-defined]
            form.data.update(refusal.seen_now)
        names_fields = set(getattr(refusal, "error_dict", ())) <= set(form.fields)
        form.add_error(None, refusal if names_fields else ValidationError(refusal.messages))


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """Show a service's refusal on the next page, where there is no form to put it in."""
    try:
        yield
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
