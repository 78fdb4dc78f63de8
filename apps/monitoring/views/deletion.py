from collections.abc import Callable

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.common.form_pages import posted, refusals_shown_in


def confirm_deletion(
    request: HttpRequest, thing: object, delete: Callable[[], None], then: str, **context: str
) -> HttpResponse:
    """Ask first. `cancel` may name where keeping it leads, and `lock` why it cannot go."""
    form = forms.Form(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            delete()
            return redirect(then)
    return render(request, "monitoring/delete.html", {"form": form, "object": thing, **context})
