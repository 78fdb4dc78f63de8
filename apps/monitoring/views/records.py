from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.calculation.language.numbers import show_briefly
from apps.calculation.records import deliveries
from apps.calculation.records.survey import SURVEY, twin_rows
from apps.calculation.records.tables import RecordKind, Rows
from apps.common.digests import digest
from apps.common.form_pages import form_page, posted
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from .. import record_search
from ..book import Book
from ..models import MonitoringPeriod
from ..models.records import KINDS
from ..progress import period_context
from ..record_forms import RecordForm
from ..record_spread import Spread, measures
from ..services import records as services

MAX_OUTLIERS_LISTED = 200


def rows_or_404(book: Book, period: MonitoringPeriod, kind: str) -> Rows:
    if (period.pk, kind) not in book.records:
        raise Http404
    return book.records[period.pk, kind].load()


class Line(NamedTuple):
    number: int
    cells: list[tuple[str, bool]]  # each with whether it is a number
    remark: str = ""


def lines(kind: RecordKind[Any], rows: Rows, positions: list[int]) -> list[Line]:
    columns = kind.columns_of(rows.columns)

    def cell(key: str, is_number: bool, row: int) -> tuple[str, bool]:
        text = rows.columns[key][row]
        return show_briefly(Decimal(text)) if is_number and text else text, is_number

    return [Line(row + 1, [cell(c.key, bool(c.number), row) for c in columns]) for row in positions]


def _with_verdict(line: Line, rows: Rows, book: Book, period: MonitoringPeriod) -> Line:
    day, invoice, use, country = (
        rows.columns[key][line.number - 1] for key in ("date", "invoice", "use", "country")
    )
    verdict = deliveries.verdict(
        date.fromisoformat(day), use, country, period.span, book.project.host_country
    )
    remarks = [] if verdict == deliveries.TRANSPORT else [_(deliveries.VERDICTS[verdict])]
    if invoice.upper() in book.records[period.pk, "deliveries"].summary.repeated_invoices:
        remarks.append(_("Repeated invoice"))
    return line._replace(remark=" · ".join(remarks))


def _with_twins(shown: list[Line], rows: Rows) -> list[Line]:
    twins = twin_rows(rows)
    partners = {first: twin for twin, first in twins.items()} | twins
    remark = _("Same figures as row %d")
    return [
        line._replace(remark=remark % (partners[line.number - 1] + 1))
        if line.number - 1 in partners
        else line
        for line in shown
    ]


@project_view(Permission.READ)
def browse(request: HttpRequest, member: Member, number: int, kind: str) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    rows, query, sort = (
        rows_or_404(book, period, kind),
        request.GET.get("q", ""),
        request.GET.get("sort", ""),
    )
    found = record_search.positions(KINDS[kind], rows, query=query, sort=sort)
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    shown = lines(KINDS[kind], rows, list(page))
    if kind == "deliveries":
        shown = [_with_verdict(line, rows, book, period) for line in shown]
    elif (twins := book.records[period.pk, kind].summary.twins) is None or twins.count:
        shown = _with_twins(shown, rows)
    context = {
        **period_context(book, period, member),
        "kind": KINDS[kind],
        "records": book.statement(period).records[kind],
        "columns": KINDS[kind].columns_of(rows.columns),
        "lines": shown,
        "has_remarks": kind == "deliveries" or any(line.remark for line in shown),
        "page": page,
        "query": query,
        "sort": sort,
    }
    return render(request, "monitoring/records/browse.html", context)


@project_view(Permission.READ)
def spread(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    rows = rows_or_404(book, period, SURVEY.key)
    spreads = {column.key: Spread(column, rows) for column in measures(rows)}
    chosen = spreads.get(request.GET.get("of", "cane"), spreads["area"])
    names = rows.columns.get("farm", [""] * len(rows))
    outliers = sorted(chosen.outliers, key=lambda each: -abs(each[1] - chosen.median))
    context = {
        **period_context(book, period, member),
        "kind": SURVEY,
        "records": book.statement(period).records[SURVEY.key],
        "spreads": spreads.values(),
        "chosen": chosen,
        "outliers": [(row + 1, names[row], value) for row, value in outliers[:MAX_OUTLIERS_LISTED]],
    }
    return render(request, "monitoring/records/spread.html", context)


@project_view(Permission.ENTER_DATA)
def correct(request: HttpRequest, member: Member, number: int, kind: str, row: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    rows = rows_or_404(book, period, kind)
    if not 1 <= row <= len(rows):
        raise Http404
    cells = tuple(column[row - 1] for column in rows.columns.values())
    form = RecordForm(posted(request), columns=KINDS[kind].columns_of(rows.columns), cells=cells)

    def save() -> str:
        is_removing = "remove" in request.POST
        services.correct_row(
            by=member,
            number=number,
            kind=KINDS[kind],
            position=row - 1,
            seen=request.POST.get("seen", ""),
            cells=None if is_removing else form.cells,
            reason=form.cleaned_data["reason"],
        )
        messages.success(request, _("Saved."))
        return (
            period.url("records") if is_removing and len(rows) == 1 else period.url("browse", kind)
        )

    seen = request.POST.get("seen") or digest(*cells)
    context = {
        **period_context(book, period, member),
        "kind": KINDS[kind],
        "row": row,
        "seen": seen,
    }
    return form_page(request, form, save, "monitoring/records/correct.html", **context)


@project_view(Permission.ENTER_DATA)
def remove(request: HttpRequest, member: Member, number: int, kind: str) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    if (period.pk, kind) not in book.records:
        raise Http404

    def act() -> str:
        services.remove_records(by=member, number=number, kind=KINDS[kind])
        return period.url("records")

    context = {"member": member, "object": _(KINDS[kind].title), "cancel": period.url("records")}
    return form_page(request, forms.Form(posted(request)), act, "monitoring/delete.html", **context)
