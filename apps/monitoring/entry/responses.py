"""Answers the requests of an entry page: saving it, checking it while typing, and adding rows."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from apps.calculation.language.numbers import active_format, using_format

from ..access import DataRequest
from ..data import ProjectData
from ..merge import Merge, merge
from ..progress import BLOCKING, period_context
from ..results import ProjectResults
from ..services.values import save_values
from .layout import Layout
from .pages import EntryPage
from .typed import PostedValues, posted_format


def show_or_save(request: DataRequest, page: EntryPage, template: str) -> HttpResponse:
    if request.method != "POST":
        return render(request, template, _context(request, Layout(page, Merge(), {}, ())))
    # What was typed stays on the page, so the page keeps the format that it was typed in.
    with using_format(posted_format(request.POST)):
        form, refused = PostedValues(request.POST, page.parameters.values(), page.stored), {}
        try:
            merged = save_values(by=request.member, submittable=page.holder, edits=form.edits)
        except ValidationError as refusal:
            merged, refused = merge(form.edits, page.stored), {"refusal": refusal, "editable": True}
        merged.errors |= form.errors
        request.results = ProjectResults(ProjectData())
        page = page.reopened(request.results)
        if merged.is_clean and not refused and "add" not in request.POST:
            return redirect(_destination(request, page, merged))
        unsaved = form.typed.keys() if refused else merged.errors.keys() | merged.conflicts
        layout = Layout(page, merged, form.typed, unsaved)
        layout.new_row("" if refused else request.POST.get("add", ""))
        return render(request, template, _context(request, layout) | refused)


def _destination(request: HttpRequest, page: EntryPage, merged: Merge) -> str:
    if merged.writes or merged.removed:
        messages.success(request, _("Saved."))
    if url_has_allowed_host_and_scheme(go := request.POST.get("go"), allowed_hosts=None):
        return str(go) if str(go).startswith("/") else request.path
    if "continue" not in request.POST:
        return request.path
    if any(c.level in BLOCKING and c.address.key in page.parameters for c in page.checks()):
        messages.info(request, _("This page is not complete yet. Finish it now, or come back."))
        return request.path
    return page.onward()


def check_unsaved(request: DataRequest, page: EntryPage) -> HttpResponse:
    """Show what saving would do, and store nothing."""
    with using_format(posted_format(request.POST)):
        form = PostedValues(request.POST, page.parameters.values(), page.stored)
        merged = merge(form.edits, page.stored)
        merged.errors |= form.errors
        page.suppose(merged)
        context = _context(request, Layout(page, merged, form.typed, form.typed))
        context["unsaved"] = bool(merged.writes or merged.removed)
        return render(request, "monitoring/entry/check.html", context)


def blank_row(request: HttpRequest, page: EntryPage, key: str) -> HttpResponse:
    row = Layout(page, Merge(), {}, ()).new_row(key)
    if row is None:
        raise Http404
    return render(request, "monitoring/entry/row.html", {"row": row, "is_new": True})


def _context(request: DataRequest, layout: Layout) -> dict[str, Any]:
    page, statement = layout.page, layout.page.statement()
    return {
        **(period_context(request, page.period) if page.period else {}),
        **page.template_context(),
        "entry_page": page,
        "layout": layout,
        "merge": layout.merge,
        "stated": statement,
        "listed": [stated for stated in statement.relevant if stated.key in page.parameters],
        "editable": request.member.may(page.holder.edit_permission) and not page.holder.is_frozen,
        "number_format": active_format.get(),
    }
