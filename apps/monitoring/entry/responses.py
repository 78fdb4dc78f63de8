"""Answers the requests of an entry page: saving it, checking it while typing, and adding rows."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.calculation.language.checks import Check, Level
from apps.calculation.language.entries import Address
from apps.calculation.language.numbers import active_format, using_format
from apps.calculation.language.parameters import MAX_ROWS
from apps.common.form_pages import link_followed
from apps.common.htmx import is_htmx

from ..access import DataRequest
from ..data import ProjectData
from ..history import history_of
from ..merge import Merge, merge
from ..progress import is_open, period_context
from ..results import ProjectResults
from ..services.values import save_values
from .actions import asks_for_more, carry_out
from .layout import Layout
from .pages import EntryPage
from .typed import PostedValues, posted_format


def show_or_save(request: DataRequest, page: EntryPage, template: str) -> HttpResponse:
    if "history" in request.GET:
        return _history(request, page, Address.parse(request.GET["history"]))
    if request.method != "POST":
        layout = Layout(page, Merge(), {}, ()).offer_rows()
        return render(request, template, _context(request, layout))
    # What was typed stays on the page, so the page keeps the format that it was typed in.
    with using_format(posted_format(request.POST)):
        form, refused = PostedValues(request.POST, page.parameters.values(), page.stored), {}
        try:
            merged = save_values(by=request.member, submittable=page.holder, edits=form.edits)
        except ValidationError as refusal:
            merged, refused = merge(form.edits, page.stored), {"refusal": refusal, "editable": True}
        merged.errors |= form.errors
        page = _read_afresh(request, page)
        if asks_for_more(request) and not refused:
            carry_out(request, page.holder, page.entered_by_section())
            page = _read_afresh(request, page)
        if merged.is_clean and not refused and "add" not in request.POST:
            return redirect(_destination(request, page, merged))
        unsaved = form.typed.keys() if refused else merged.errors.keys() | merged.conflicts
        layout = Layout(page, merged, form.typed, unsaved)
        layout.offer_rows("" if refused else request.POST.get("add", ""))
        return render(request, template, _context(request, layout) | refused)


def _read_afresh(request: DataRequest, page: EntryPage) -> EntryPage:
    request.results = ProjectResults(ProjectData())
    return page.reopened(request.results)


def _destination(request: HttpRequest, page: EntryPage, merged: Merge) -> str:
    if merged.removed:
        message = _(
            "Saved. A removed row can be restored from its table's history, under “Source”."
        )
        messages.success(request, message)
    elif merged.writes:
        messages.success(request, _("Saved."))
    if "continue" not in request.POST:
        return link_followed(request) or request.path
    if _wanted(page, Level.MISSING, Level.ERROR):
        return f"{request.path}?unfinished"
    if owed := _wanted(page, Level.TO_SUBMIT):
        result = page.result()
        names = (result.project.methodology.name_of(c.address, result.context) for c in owed)
        message = _("Still to do before you submit: %s.") % "; ".join(dict.fromkeys(names))
        messages.info(request, message)
    return page.onward()


def _wanted(page: EntryPage, *levels: Level) -> list[Check]:
    own = (check for check in page.checks() if check.address.key in page.parameters)
    return [check for check in own if check.level in levels and is_open(check)]


def _history(request: DataRequest, page: EntryPage, address: Address) -> HttpResponse:
    if address.key not in page.parameters or not str(address).isprintable():
        raise Http404
    history = history_of(request.data, page.holder, address)
    is_editable = _is_editable(request, page) and is_htmx(request)
    template = "monitoring/history.html" if is_htmx(request) else "monitoring/history_page.html"
    return render(request, template, {"history": history, "editable": is_editable})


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
    """Give one blank row, or as many as a pasted block needs."""
    layout, count = Layout(page, Merge(), {}, ()), request.GET.get("rows", "1")
    if key not in layout.tables or count not in map(str, range(1, MAX_ROWS + 1)):
        raise Http404
    rows = [layout.add_row(layout.tables[key]) for _row in range(int(count))]
    context = {"field": layout.tables[key], "rows": rows, "entry_page": page, "is_new": True}
    context["page_path"] = request.path.removesuffix(f"row/{key}/")
    return render(request, "monitoring/entry/rows.html", context)


def _is_editable(request: DataRequest, page: EntryPage) -> bool:
    return request.member.may(page.holder.edit_permission) and not page.holder.is_frozen


def _context(request: DataRequest, layout: Layout) -> dict[str, Any]:
    page, statement = layout.page, layout.page.statement()
    return {
        **(period_context(request, page.period) if page.period else {}),
        **page.template_context(),
        "entry_page": page,
        "page_path": request.path,
        "layout": layout,
        "merge": layout.merge,
        "stated": statement,
        "listed": [stated for stated in statement.relevant if stated.key in page.parameters],
        "editable": _is_editable(request, page),
        "is_unfinished": "unfinished" in request.GET and _wanted(page, Level.MISSING, Level.ERROR),
        "number_format": active_format.get(),
    }
