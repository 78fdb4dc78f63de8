"""The shape that most views share: show a form, run a service, show its refusal in the form."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    on_valid: Callable[[], str | HttpResponse],
    template: str,
    **context: Any,
) -> HttpResponse:
    """`on_valid` runs once the form is valid, and returns the address to go on to, or a page."""
    if form.is_valid():
        try:
            outcome = on_valid()
            return redirect(outcome) if isinstance(outcome, str) else outcome
        except ValidationError as error:
            names_fields = set(getattr(error, "error_dict", ())) <= set(form.fields)
            form.add_error(None, error if names_fields else ValidationError(error.messages))
    return render(request, template, {"form": form, **context})


def is_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers
