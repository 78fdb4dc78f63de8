"""An import's pages: the file, its columns, the preview, and afterwards its rows."""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from msgspec import structs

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

from .. import services
from ..forms.answers import AnswersForm
from ..forms.columns import ColumnsForm
from ..forms.upload import UploadForm
from ..models import Import
from ..parser.recipe import Recipe
from ..targets.base import Mode
from .downloads import target_or_404

ROWS_ON_A_PAGE = 50
MAX_PROBLEMS_ON_TOP = 100


@data_view(Permission.ENTER_DATA)
def upload(request: DataRequest, period: MonitoringPeriod, kind: str) -> HttpResponse:
    target, form = target_or_404(request, kind), UploadForm(posted(request), request.FILES or None)
    wanted = request.GET.get("instead_of", "")
    still_open = period.imports.filter(kind=kind, state=Import.State.OPEN).only("name")
    instead_of = next((other for other in still_open if str(other.pk) == wanted), None)
    if form.is_valid():
        with refusals_shown_in(form):
            file = form.cleaned_data["file"]
            return redirect(
                services.start_import(
                    by=request.member, period=period, kind=kind, file=file, instead_of=instead_of
                )
            )
    context = {"form": form, "target": target, "instead_of": instead_of}
    return render(request, "imports/upload.html", period_context(request, period) | context)


class _Step:
    """What the pages about an uploaded file all start from."""

    def __init__(self, request: DataRequest, import_id: int) -> None:
        imports = request.data.project.imports.defer(*Import.HEAVY)
        self.upload = get_object_or_404(imports, pk=import_id)
        self.request, self.period = request, request.data.current(self.upload.period)
        self.outcome, self.recipe = self.upload.outcome, self.upload.recipe

    @property
    def draft(self) -> PeriodResult:
        return self.request.results.result(self.period)

    @property
    def form_options(self) -> dict[str, Any]:
        shape = self.upload.target.shape(self.draft)
        return {"outcome": self.outcome, "shape": shape, "recipe": self.recipe}

    @property
    def context(self) -> dict[str, Any]:
        return period_context(self.request, self.period) | {
            "upload": self.upload,
            "target": self.upload.target,
            "outcome": self.outcome,
            "recipe": self.recipe,
            "recipe_seen": digest(self.upload.choices_json),
            "seen": digest(services.behind_preview(self.upload, self.request.data)),
        }

    def choose(self, recipe: Recipe) -> None:
        seen = self.request.POST.get("seen")
        services.choose(by=self.request.member, upload=self.upload, recipe=recipe, seen=seen)

    def diversion(self) -> HttpResponse | None:
        """Return where to go instead, while the file is being read or if it cannot be."""
        request, job = self.request, self.upload.job
        if self.upload.state != Import.State.OPEN:
            return redirect(self.period.url("records"))
        if is_htmx(request) and job:
            if self.outcome or job.needs_retry:
                return refresh()
            return render(request, "imports/progress.html", {"upload": self.upload})
        if "forget" in request.POST:
            with refusals_as_messages(request):
                self.choose(Recipe())
            return redirect(self.upload)
        if self.outcome and not self.outcome.refusal:
            return None
        if request.method == "POST" and self.outcome:
            unplaced = {"sheet": None, "heading_line": None, "heading_rows": None, "encoding": ""}
            with refusals_as_messages(request):
                self.choose(structs.replace(self.recipe, **unplaced))
            return redirect(self.upload)
        if request.method == "POST" and job:
            with write_access(request.member, Permission.ENTER_DATA):
                retry(job, requested_by=request.member.user)
            return redirect(request.path)
        return render(request, "imports/waiting.html", self.context)

    def grid_context(self) -> dict[str, Any]:
        assert self.outcome
        grid, problems = self.upload.grid, self.outcome.faults
        if grid is None:  # read by an earlier release
            return {"file_problems": problems[:MAX_PROBLEMS_ON_TOP]}
        in_order = self.request.GET.get("order") == "file"
        order = grid.in_order(problems, doubtful_first=not in_order)
        page = Paginator(order, ROWS_ON_A_PAGE).get_page(self.request.GET.get("page"))
        shape = self.upload.target.shape(self.draft)
        headings = (heading for heading in self.outcome.headings if heading.letter in grid.columns)
        lines = {grid.lines[row] for row in order} if problems else set()
        return {
            "file_problems": [p for p in problems if p.line not in lines][:MAX_PROBLEMS_ON_TOP],
            "grid_headings": [(h, h.target and shape.label(h.target)) for h in headings],
            "grid_rows": list(grid.rows(page, problems, self.recipe)),
            "page": page,
            "in_order": in_order,
        }


@data_view(Permission.ENTER_DATA)
def columns(request: DataRequest, import_id: int) -> HttpResponse:
    step = _Step(request, import_id)
    if diversion := step.diversion():
        return diversion
    form = ColumnsForm(posted(request), page=request.GET.get("page"), **step.form_options)
    if form.is_valid():
        with refusals_shown_in(form):
            if (recipe := form.chosen()) != step.recipe:
                step.choose(recipe)
            if form.has_moved or "more" in request.POST:
                page = form.page.number % form.page.paginator.num_pages + 1
                return redirect(request.path + ("" if form.has_moved else f"?page={page}"))
            return redirect("import_preview", step.period.project_id, import_id)
    return render(request, "imports/columns.html", step.context | {"form": form})


@data_view(Permission.ENTER_DATA)
def preview(request: DataRequest, import_id: int) -> HttpResponse:
    step = _Step(request, import_id)
    if diversion := step.diversion():
        return diversion
    said = {*request.GET, *request.POST}
    mode = next((mode for mode in Mode if mode.value in said), None)
    answers = AnswersForm(
        posted(request), country=step.period.project.host_country, **step.form_options
    )
    if answers.is_valid():
        with refusals_shown_in(answers):
            recipe = answers.chosen()
            if "commit" in request.POST and recipe == step.recipe:
                seen = request.POST["commit"]
                services.commit(by=request.member, upload=step.upload, mode=mode, seen=seen)
                messages.success(request, _("%s is imported, and kept as evidence.") % step.upload)
                return redirect(step.period.url("records"))
            step.choose(recipe)
            if "commit" in request.POST:
                messages.warning(
                    request,
                    _("Nothing is imported yet: an answer has changed. Check the new result."),
                )
            return redirect(request.get_full_path() + ("#rows" if "fate" in request.POST else ""))
    effect = _effect(step, mode) if answers.outcome.is_good else {}
    context = step.context | step.grid_context() | effect | {"form": answers, "is_editable": True}
    return render(request, "imports/preview.html", context)


def _effect(step: _Step, mode: Mode | None) -> dict[str, Any]:
    before, kind = step.request.results.statement(step.period), step.upload.kind
    try:
        change = services.planned_change(step.upload, step.draft, mode)
    except ValidationError as refusal:
        return {
            "refusal": refusal.messages[0],
            "present": before.records.get(kind),
            "mode": mode or Mode.ADD,
        }
    after = build_statement(services.result_after(change, kind, step.draft))
    known, methodology = set(map(str, before.checks)), step.request.data.methodology
    return {
        "present": before.records.get(kind),
        "mode": change.mode,
        "change": change,
        "orphans": [methodology.name_of(row, step.draft.context) for row in change.orphans],
        "after": after,
        "records_after": after.records.get(kind),
        "changes": list(_changes(before.named_values(), after.named_values())),
        "new_checks": [check for check in after.checks if str(check) not in known],
    }


Named = dict[str, tuple[str, StatedValue]]


def _changes(before: Named, after: Named) -> Iterator[tuple[str, StatedValue | None, StatedValue]]:
    for address, (name, new) in after.items():
        old = before[address][1] if address in before else None
        if (old.number if old else None, old.text if old else "") != (new.number, new.text):
            yield name, old, new


@data_view(Permission.READ)
def rows(request: DataRequest, import_id: int) -> HttpResponse:
    """Show what became of each row of a file that was imported."""
    step = _Step(request, import_id)
    if step.upload.state == Import.State.OPEN or not step.outcome:
        return redirect(step.period.url("records"))
    return render(request, "imports/rows.html", step.context | step.grid_context())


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
