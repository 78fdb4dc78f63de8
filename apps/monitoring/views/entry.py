"""The forms for values: saving them, checking them while typing, and adding rows."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.calculation.inputs import Address
from apps.calculation.numbers import active_format, using_format
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..book import Book
from ..entry.layout import Layout
from ..entry.merging import Merge, merge, posted_format
from ..entry.sheets import FixedSheet, PeriodSheet, Sheet
from ..progress import BLOCKING, period_context
from ..services.values import save_sheet


@project_view(Permission.READ, post=Permission.ENTER_DATA)
def section(request: HttpRequest, member: Member, number: int, slug: str) -> HttpResponse:
    sheet = PeriodSheet(Book(member.project), number, slug)
    sections = sheet.book.methodology.monitored
    following = sections[sections.index(sheet.sections[0]) + 1 :]
    period = sheet.period
    onward = period.url("section", following[0].slug) if following else period.get_absolute_url()
    return _sheet_page(request, member, sheet, onward, "monitoring/section.html")


@project_view(Permission.READ, post=Permission.MANAGE)
def fixed(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    sheet = FixedSheet(Book(member.project), number)
    if sheet.book.periods:
        onward = (sheet.period or member.project).get_absolute_url()
    else:
        onward = reverse("new_period", args=[member.project_id])
    return _sheet_page(request, member, sheet, onward, "monitoring/fixed.html")


@project_view(Permission.ENTER_DATA)
@require_POST
def check_section(request: HttpRequest, member: Member, number: int, slug: str) -> HttpResponse:
    return _check(request, member, PeriodSheet(Book(member.project), number, slug))


@project_view(Permission.MANAGE)
@require_POST
def check_fixed(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    return _check(request, member, FixedSheet(Book(member.project), number))


@project_view(Permission.ENTER_DATA)
def new_row(request: HttpRequest, member: Member, number: int, slug: str, key: str) -> HttpResponse:
    row = Layout(PeriodSheet(Book(member.project), number, slug), Merge(), set()).new_row(key)
    if row is None:
        raise Http404
    return render(request, "monitoring/entry/row.html", {"row": row, "is_new": True})


def _sheet_page(
    request: HttpRequest, member: Member, sheet: Sheet, onward: str, template: str
) -> HttpResponse:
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
            return redirect(_destination(request, sheet, merged, onward))
        unsaved = merged.errors.keys() | merged.conflicts
        context = _context(member, sheet, merged, unsaved, add_to=request.POST.get("add", ""))
        return render(request, template, context)


def _destination(request: HttpRequest, sheet: Sheet, merged: Merge, onward: str) -> str:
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
    return onward


def _check(request: HttpRequest, member: Member, sheet: Sheet) -> HttpResponse:
    """Shows what saving would do, and stores nothing."""
    with using_format(posted_format(request.POST)):
        merged = merge(request.POST, sheet.parameters, sheet.stored)
        sheet.suppose(merged)
        context = _context(member, sheet, merged, set(merged.typed))
        has_changes = bool(merged.writes or merged.removed)
        return render(request, "monitoring/entry/check.html", {**context, "unsaved": has_changes})


def _context(
    member: Member, sheet: Sheet, merged: Merge, unsaved: set[Address], add_to: str = ""
) -> dict[str, object]:
    context = period_context(sheet.book, sheet.period, member) if sheet.period else {}
    layout = Layout(sheet, merged, unsaved)
    layout.new_row(add_to)
    statement = sheet.statement()
    return {
        **context,
        "member": member,
        "sheet": sheet,
        "layout": layout,
        "merge": merged,
        "stated": statement,
        "listed": [each for each in statement.relevant if each.key in sheet.parameters],
        "editable": member.may(sheet.permission) and not sheet.is_frozen,
        "number_format": active_format.get(),
    }
