from collections.abc import Iterator
from io import BytesIO
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.values import StatedValue
from apps.common.digests import digest
from apps.common.form_pages import posted, refusals_as_messages, refusals_shown_in
from apps.common.htmx import is_htmx, refresh
from apps.jobs.queue import retry
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.progress import period_context
from apps.projects.access import write_access
from apps.projects.roles import Permission

from . import services
from .exports import MAX_XLSX_ROWS, as_csv, as_xlsx
from .forms import AnswersForm, ColumnsForm, UploadForm
from .models import Import
from .targets import ImportTarget, targets_of

_LIGHT = ("staged", "records_before")


def _target(request: DataRequest, kind: str) -> ImportTarget:
    if not (target := targets_of(request.data.methodology).get(kind)):
        raise Http404
    return target


@data_view(Permission.READ)
def records(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    statement, targets = request.results.statement(period), targets_of(request.data.methodology)
    context = period_context(request, period) | {
        "targets": [(target, statement.records.get(key)) for key, target in targets.items()],
        "series": [named for named in statement.named_values().values() if named[1].months],
        "imports": period.imports.select_related("by").defer(*_LIGHT, "outcome_json", "undo_json"),
        "max_xlsx_rows": MAX_XLSX_ROWS,
    }
    return render(request, "imports/records.html", context)


@data_view(Permission.READ)
def export(request: DataRequest, period: MonitoringPeriod, kind: str) -> FileResponse:
    table = _target(request, kind).export(request.results.result(period))
    is_csv = "csv" in request.GET or len(table[1]) > MAX_XLSX_ROWS
    content, extension = (as_csv(table), "csv") if is_csv else (as_xlsx(table), "xlsx")
    name = f"{period.project.file_stem}-period-{period.number}-{kind}.{extension}"
    return FileResponse(BytesIO(content), as_attachment=True, filename=name)


@data_view(Permission.ENTER_DATA)
def upload(request: DataRequest, period: MonitoringPeriod, kind: str) -> HttpResponse:
    target, form = _target(request, kind), UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusals_shown_in(form):
            file = form.cleaned_data["file"]
            upload = services.start_import(by=request.member, period=period, kind=kind, file=file)
            return redirect(upload)
    context = period_context(request, period) | {"form": form, "target": target}
    return render(request, "imports/upload.html", context)


class _Step:
    """What the columns page and the preview page both start from."""

    def __init__(self, request: DataRequest, import_id: int) -> None:
        self.upload = get_object_or_404(request.data.project.imports.defer(*_LIGHT), pk=import_id)
        self.request, self.period = request, request.data.current(self.upload.period)
        self.outcome = self.upload.outcome

    @property
    def draft(self) -> PeriodResult:
        return self.request.results.result(self.period)

    @property
    def form_options(self) -> dict[str, Any]:
        shape = self.upload.target.shape(self.draft)
        return {"outcome": self.outcome, "shape": shape, "choices": self.upload.choices}

    @property
    def context(self) -> dict[str, Any]:
        own = {"upload": self.upload, "target": self.upload.target, "outcome": self.outcome}
        return period_context(self.request, self.period) | own

    def diversion(self) -> HttpResponse | None:
        """Return where to go instead, while the file is being read or if it cannot be."""
        request, job = self.request, self.upload.job
        if self.upload.state != Import.State.OPEN:
            return redirect(self.period.url("records"))
        if is_htmx(request) and job:
            if self.outcome or job.needs_retry:
                return refresh()
            return render(request, "imports/progress.html", {"upload": self.upload})
        if self.outcome and not self.outcome.refusal:
            return None
        if request.method == "POST" and job:
            with write_access(request.member, Permission.ENTER_DATA):
                retry(job, requested_by=request.member.user)
            return redirect(request.path)
        return render(request, "imports/waiting.html", self.context)


@data_view(Permission.ENTER_DATA)
def columns(request: DataRequest, import_id: int) -> HttpResponse:
    step = _Step(request, import_id)
    if diversion := step.diversion():
        return diversion
    form = ColumnsForm(posted(request), **step.form_options)
    if form.is_valid():
        with refusals_shown_in(form):
            again = form.has_changed() or any(q.key == "sheet" for q in form.outcome.questions)
            choices = form.chosen()
            services.choose(
                by=request.member, upload=step.upload, choices=choices, read_again=again
            )
            return redirect(request.path if form.has_moved else f"{request.path}preview/")
    return render(request, "imports/columns.html", {**step.context, "form": form})


@data_view(Permission.ENTER_DATA)
def preview(request: DataRequest, import_id: int) -> HttpResponse:
    step = _Step(request, import_id)
    if diversion := step.diversion():
        return diversion
    adds, is_committing = "add" in request.GET, "commit" in request.POST
    answers = AnswersForm(None if is_committing else posted(request), **step.form_options)
    with refusals_as_messages(request):
        if is_committing:
            seen = request.POST["commit"]
            services.commit(by=request.member, upload=step.upload, adds=adds, seen=seen)
            messages.success(request, _("%s is imported, and kept as evidence.") % step.upload)
            return redirect(step.period.url("records"))
        if answers.is_valid():
            services.choose(by=request.member, upload=step.upload, choices=answers.chosen())
            return redirect(request.get_full_path())
    context = {
        **step.context,
        **(_effect(step, adds=adds) if answers.outcome.is_good else {}),
        "form": answers,
        "adds": adds,
        "seen": digest(step.upload.choices_json),
        "present": step.request.results.statement(step.period).records.get(step.upload.kind),
        "page": Paginator(answers.outcome.problems, 100).get_page(request.GET.get("page")),
    }
    return render(request, "imports/preview.html", context)


def _effect(step: _Step, *, adds: bool) -> dict[str, Any]:
    try:
        change = services.planned_change(step.upload, step.draft, adds=adds)
    except ValidationError as refusal:
        return {"refusal": refusal.messages[0]}
    before = step.request.results.statement(step.period)
    after = build_statement(services.result_after(change, step.upload.kind, step.draft))
    known = set(map(str, before.checks))
    return {
        "after": after,
        "changes": list(_changes(before.named_values(), after.named_values())),
        "new_checks": [check for check in after.checks if str(check) not in known],
    }


Named = dict[str, tuple[str, StatedValue]]


def _changes(before: Named, after: Named) -> Iterator[tuple[str, StatedValue | None, StatedValue]]:
    for address, (name, new) in after.items():
        old = before[address][1] if address in before else None
        if (old.number if old else None, old.text if old else "") != (new.number, new.text):
            yield name, old, new


@data_view(Permission.ENTER_DATA)
@require_POST
def take_back(request: DataRequest, import_id: int) -> HttpResponse:
    """Discard an unfinished import, or undo a committed one."""
    found = get_object_or_404(Import, pk=import_id)
    with refusals_as_messages(request):
        if "undo" in request.POST:
            services.undo(by=request.member, upload=found)
            messages.success(request, _("The import of %s is undone.") % found)
        else:
            services.discard(by=request.member, upload=found)
    return redirect(found.period.url("records"))
