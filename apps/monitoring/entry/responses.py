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
from ..services.values import save_page
from .layout import Layout
from .merge import Merge, merge, posted_format
from .pages import EntryPage


def show_or_save(
    request: HttpRequest, member: Member, page: EntryPage, template: str
) -> HttpResponse:
    if request.method != "POST":
        return render(request, template, _context(member, page, Merge(), set()))
    # What was typed stays on the page, so the page keeps the format that it was typed in.
    with using_format(posted_format(request.POST)):
        try:
            merged = save_page(by=member, page=page, data=request.POST)
        except ValidationError as refusal:
            merged = merge(request.POST, page.parameters, page.stored)
            context = _context(member, page.reopened(), merged, set(merged.typed))
            return render(request, template, {**context, "refusal": refusal, "editable": True})
        page = page.reopened()
        if merged.is_clean and "add" not in request.POST:
            return redirect(_destination(request, page, merged))
        unsaved = merged.errors.keys() | merged.conflicts
        context = _context(member, page, merged, unsaved, add_to=request.POST.get("add", ""))
        return render(request, template, context)


def _destination(request: HttpRequest, page: EntryPage, merged: Merge) -> str:
    if merged.writes or merged.removed:
        messages.success(request, _("Saved."))
    if url_has_allowed_host_and_scheme(go := request.POST.get("go"), allowed_hosts=None):
        return str(go) if str(go).startswith("/") else request.path
    if "continue" not in request.POST:
        return request.path
    if any(
        each.level in BLOCKING and each.address.key in page.parameters for each in page.checks()
    ):
        messages.info(request, _("This page is not complete yet. Finish it now, or come back."))
        return request.path
    return page.onward()


def check_unsaved(request: HttpRequest, member: Member, page: EntryPage) -> HttpResponse:
    """Shows what saving would do, and stores nothing."""
    with using_format(posted_format(request.POST)):
        merged = merge(request.POST, page.parameters, page.stored)
        page.suppose(merged)
        context = _context(member, page, merged, set(merged.typed))
        has_changes = bool(merged.writes or merged.removed)
        return render(request, "monitoring/entry/check.html", {**context, "unsaved": has_changes})


def blank_row(request: HttpRequest, page: EntryPage, key: str) -> HttpResponse:
    row = Layout(page, Merge(), set()).new_row(key)
    if row is None:
        raise Http404
    return render(request, "monitoring/entry/row.html", {"row": row, "is_new": True})


def _context(
    member: Member, page: EntryPage, merged: Merge, unsaved: set[Address], add_to: str = ""
) -> dict[str, object]:
    context = period_context(page.book, page.period, member) if page.period else {}
    layout = Layout(page, merged, unsaved)
    layout.new_row(add_to)
    statement = page.statement()
    return {
        **context,
        **page.context(),
        "member": member,
        "sheet": page,
        "layout": layout,
        "merge": merged,
        "stated": statement,
        "listed": [each for each in statement.relevant if each.key in page.parameters],
        "editable": member.may(page.permission) and not lock_on(page.holder),
        "number_format": active_format.get(),
    }
