"""A sheet's page: saving it, checking it while typing, and adding rows."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from apps.calculation.language.entries import Address
from apps.calculation.language.numbers import active_format, using_format
from apps.projects.locks import lock_on
from apps.projects.models import Member

from ..progress import BLOCKING, period_context
from ..services.values import save_sheet
from .layout import Layout
from .merge import Merge, merge, posted_format
from .pages import Sheet


def sheet_page(request: HttpRequest, member: Member, sheet: Sheet, template: str) -> HttpResponse:
    if request.method != "POST":
        return render(request, template, _context(member, sheet, Merge(), set()))
    # What was typed stays on the page, so the page keeps the format that it was typed in.
    with using_format(posted_format(request.POST)):
        try:
            merged = save_sheet(by=member, sheet=sheet, data=request.POST)
        except ValidationError as refusal:
            merged = merge(request.POST, sheet.parameters, sheet.stored)
            context = _context(member, sheet.reopened(), merged, set(merged.typed))
            return render(request, template, {**context, "refusal": refusal, "editable": True})
        sheet = sheet.reopened()
        if merged.is_clean and "add" not in request.POST:
            return redirect(_destination(request, sheet, merged))
        unsaved = merged.errors.keys() | merged.conflicts
        context = _context(member, sheet, merged, unsaved, add_to=request.POST.get("add", ""))
        return render(request, template, context)


def _destination(request: HttpRequest, sheet: Sheet, merged: Merge) -> str:
    if merged.writes or merged.removed:
        messages.success(request, _("Saved."))
    if url_has_allowed_host_and_scheme(go := request.POST.get("go"), allowed_hosts=None):
        return str(go) if str(go).startswith("/") else request.path
    if "continue" not in request.POST:
        return request.path
    if any(
        each.level in BLOCKING and each.address.key in sheet.parameters for each in sheet.checks()
    ):
        messages.info(request, _("This page is not complete yet. Finish it now, or come back."))
        return request.path
    return sheet.onward()


def check_sheet(request: HttpRequest, member: Member, sheet: Sheet) -> HttpResponse:
    """Shows what saving would do, and stores nothing."""
    with using_format(posted_format(request.POST)):
        merged = merge(request.POST, sheet.parameters, sheet.stored)
        sheet.suppose(merged)
        context = _context(member, sheet, merged, set(merged.typed))
        has_changes = bool(merged.writes or merged.removed)
        return render(request, "monitoring/entry/check.html", {**context, "unsaved": has_changes})


def blank_row(request: HttpRequest, sheet: Sheet, key: str) -> HttpResponse:
    row = Layout(sheet, Merge(), set()).new_row(key)
    if row is None:
        raise Http404
    return render(request, "monitoring/entry/row.html", {"row": row, "is_new": True})


def _context(
    member: Member, sheet: Sheet, merged: Merge, unsaved: set[Address], add_to: str = ""
) -> dict[str, object]:
    context = period_context(sheet.book, sheet.period, member) if sheet.period else {}
    layout = Layout(sheet, merged, unsaved)
    layout.new_row(add_to)
    statement = sheet.statement()
    return {
        **context,
        **sheet.context(),
        "member": member,
        "sheet": sheet,
        "layout": layout,
        "merge": merged,
        "stated": statement,
        "listed": [each for each in statement.relevant if each.key in sheet.parameters],
        "editable": member.may(sheet.permission) and not lock_on(sheet.holder),
        "number_format": active_format.get(),
    }
