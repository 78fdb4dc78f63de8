"""The Records tab, and what can be downloaded from it."""

from io import BytesIO

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import render

from apps.calculation.records.survey import Survey
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.progress import period_context
from apps.projects.roles import Permission

from ..exports import MAX_XLSX_ROWS, as_csv, as_xlsx
from ..models import Import
from ..targets import ImportTarget, targets_of
from ..targets.records import RecordsTarget
from ..xlsform import as_xlsform

BLANK_ROWS = 15  # on a printed sheet


def target_or_404(request: DataRequest, kind: str) -> ImportTarget:
    if not (target := targets_of(request.data.methodology).get(kind)):
        raise Http404
    return target


def _survey_or_404(request: DataRequest, kind: str) -> RecordsTarget:
    target = target_or_404(request, kind)
    if not (isinstance(target, RecordsTarget) and isinstance(target.kind, Survey)):
        raise Http404
    return target


def _download(content: bytes, period: MonitoringPeriod, ending: str) -> FileResponse:
    name = f"{period.project.file_stem}-period-{period.number}-{ending}"
    return FileResponse(BytesIO(content), as_attachment=True, filename=name)


@data_view(Permission.READ)
def records(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    statement, targets = request.results.statement(period), targets_of(request.data.methodology)
    imports = period.imports.select_related("by").defer(*Import.HEAVY, "outcome_json", "undo_json")
    if not request.member.may(Permission.ENTER_DATA):
        imports = imports.exclude(state=Import.State.OPEN)
    context = period_context(request, period) | {
        "targets": [(target, statement.records.get(key)) for key, target in targets.items()],
        "series": [named for named in statement.named_values().values() if named[1].months],
        "imports": imports,
        "max_xlsx_rows": MAX_XLSX_ROWS,
    }
    return render(request, "imports/records.html", context)


@data_view(Permission.READ)
def export(request: DataRequest, period: MonitoringPeriod, kind: str) -> FileResponse:
    target, draft = target_or_404(request, kind), request.results.result(period)
    table = target.template(draft) if "template" in request.GET else target.export(draft)
    if "csv" in request.GET or len(table.rows) > MAX_XLSX_ROWS:
        return _download(as_csv(table), period, f"{kind}.csv")
    return _download(as_xlsx(table), period, f"{kind}.xlsx")


@data_view(Permission.READ)
def xlsform(request: DataRequest, period: MonitoringPeriod, kind: str) -> FileResponse:
    form_id = f"stillbook_{period.project_id}_{kind}_{period.number}"
    content = as_xlsform(_survey_or_404(request, kind), request.results.result(period), form_id)
    return _download(content, period, f"{kind}-xlsform.xlsx")


@data_view(Permission.READ)
def blank_sheet(request: DataRequest, period: MonitoringPeriod, kind: str) -> HttpResponse:
    target = _survey_or_404(request, kind)
    headings = target.template(request.results.result(period)).headings
    context = {"period": period, "target": target, "headings": headings}
    return render(
        request, "imports/blank_sheet.html", context | {"lines": range(1, BLANK_ROWS + 1)}
    )
