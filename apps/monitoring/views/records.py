from functools import cache, partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.calculation.records.deliveries import DELIVERIES
from apps.calculation.records.spread import Spread
from apps.calculation.records.survey import Survey
from apps.calculation.records.tables import RecordKind, Records, Rows
from apps.common.form_pages import posted, refusals_shown_in
from apps.projects.roles import Permission

from .. import record_search
from ..access import DataRequest, data_view, numbered
from ..models import MonitoringPeriod
from ..progress import period_context
from ..record_forms import RecordForm
from ..services import records as services
from .deletion import confirm_deletion

MAX_OUTLIERS_LISTED = 200


def records_or_404(
    request: DataRequest, period: MonitoringPeriod, key: str, of: type = RecordKind
) -> tuple[Any, Records[Any]]:
    """Return the kind that a URL names, and the period's records of it."""
    kind = request.data.methodology.record_kinds.get(key)
    if not isinstance(kind, of) or (period.pk, key) not in request.data.records:
        raise Http404
    stored = request.data.records[period.pk, key]
    return kind, stored._replace(load=cache(stored.load))


def records_context(
    request: DataRequest, period: MonitoringPeriod, kind: RecordKind[Any]
) -> dict[str, Any]:
    context = period_context(request, period)
    context |= {"kind": kind, "rows_noun": _(kind.rows_noun), "identifier": kind.identifier}
    return context | {"records": context["statement"].records.get(kind.key)}


@data_view(Permission.READ)
def browse(request: DataRequest, period: MonitoringPeriod, kind: str) -> HttpResponse:
    of_kind, records = records_or_404(request, period, kind)
    rows, query, sort = records.load(), request.GET.get("q", ""), request.GET.get("sort", "")
    found = record_search.positions(of_kind, rows, query=query, sort=sort)
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    remarks = of_kind.remarks(records, period.span, request.data.project.host_country)
    lines = record_search.lines(of_kind, rows, list(page), remarks)
    context = records_context(request, period, of_kind) | {
        "columns": record_search.headings(of_kind, rows),
        "lines": lines,
        "has_remarks": kind == DELIVERIES or any(line.remark for line in lines),
        "page": page,
        "query": query,
        "sort": sort,
    }
    return render(request, "monitoring/records/browse.html", context)


@data_view(Permission.READ)
def spread(request: DataRequest, period: MonitoringPeriod, kind: str) -> HttpResponse:
    survey, records = records_or_404(request, period, kind, of=Survey)
    rows = records.load()
    measures = (column for column in survey.columns_of(rows.columns) if column.number)
    spreads = {c.key: Spread(c, rows, is_output=c is survey.output) for c in measures}
    wanted = request.GET.get("of", (survey.output or survey.size).key)
    chosen = spreads.get(wanted, spreads[survey.size.key])
    names = rows.columns.get(survey.identifier, [""] * len(rows))
    outliers = sorted(chosen.outliers, key=lambda outlier: -abs(outlier[1] - chosen.median))
    context = records_context(request, period, survey) | {
        "spreads": spreads.values(),
        "chosen": chosen,
        "outliers": [(row + 1, names[row], value) for row, value in outliers[:MAX_OUTLIERS_LISTED]],
    }
    return render(request, "monitoring/records/spread.html", context)


@data_view(Permission.ENTER_DATA)
def correct(request: DataRequest, period: MonitoringPeriod, kind: str, row: int) -> HttpResponse:
    of_kind, records = records_or_404(request, period, kind)
    rows, is_removing = records.load(), "remove" in request.POST
    cells = tuple(numbered(column, row) for column in rows.columns.values())
    form = RecordForm(
        posted(request), columns=of_kind.columns_of(rows.columns), rows=rows, cells=cells
    )
    if form.is_valid():
        with refusals_shown_in(form):
            services.correct_row(
                by=request.member,
                period=period,
                kind=of_kind,
                position=row - 1,
                seen=form.cleaned_data["seen"],
                cells=None if is_removing else form.cells,
                reason=form.cleaned_data["reason"],
            )
            messages.success(request, _("Saved."))
            is_gone = is_removing and len(rows) == 1
            return redirect(period.url("records") if is_gone else period.url("browse", kind))
    context = records_context(request, period, of_kind) | {"form": form, "row": row}
    return render(request, "monitoring/records/correct.html", context)


@data_view(Permission.ENTER_DATA)
def add(request: DataRequest, period: MonitoringPeriod, kind: str) -> HttpResponse:
    if not (of_kind := request.data.methodology.record_kinds.get(kind)):
        raise Http404
    records = request.data.records.get((period.pk, kind))
    rows = records.load() if records else Rows({})
    entries = request.results.result(period).period.values
    columns = of_kind.columns_of(rows.columns or of_kind.keys_for(entries))
    form = RecordForm(posted(request), columns=columns, rows=rows)
    if form.is_valid():
        with refusals_shown_in(form):
            services.add_row(
                by=request.member,
                period=period,
                kind=of_kind,
                seen=form.cleaned_data["seen"],
                cells=form.cells,
                reason=form.cleaned_data["reason"],
            )
            messages.success(request, _("The row is added."))
            return redirect(period.url("browse", kind))
    context = records_context(request, period, of_kind) | {"form": form}
    return render(request, "monitoring/records/correct.html", context)


@data_view(Permission.ENTER_DATA)
def remove(request: DataRequest, period: MonitoringPeriod, kind: str) -> HttpResponse:
    of_kind, back = records_or_404(request, period, kind)[0], period.url("records")
    delete = partial(services.remove_records, by=request.member, period=period, kind=of_kind)
    return confirm_deletion(request, _(of_kind.title), delete, back, cancel=back)
