from collections.abc import Iterator
from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.values import StatedValue
from apps.common.digests import digest
from apps.common.form_pages import form_page, is_htmx, posted
from apps.jobs.queue import retry
from apps.monitoring.book import Book
from apps.monitoring.progress import period_context
from apps.projects.access import project_view, write_access
from apps.projects.models import Member
from apps.projects.roles import Permission

from . import services
from .exports import MAX_XLSX_ROWS, as_csv, as_xlsx
from .forms import AnswersForm, ColumnsForm, UploadForm
from .models import Import
from .targets import TARGETS, ImportTarget

_LIGHT = ("staged", "records_before")


def _target(book: Book, kind: str) -> ImportTarget:
    if kind not in TARGETS or not TARGETS[kind].suits(book.methodology):
        raise Http404
    return TARGETS[kind]


@project_view(Permission.READ)
def records(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    statement = book.statement(period)
    imports = Import.objects.filter(period=period).select_related("by")
    context = {
        **period_context(book, period, member),
        "targets": [
            (each, statement.records.get(each.key))
            for each in TARGETS.values()
            if each.suits(book.methodology)
        ],
        "series": [
            (name, value) for name, value in statement.named_values().values() if value.months
        ],
        "imports": imports.defer(*_LIGHT, "outcome_json", "undo_json"),
        "max_xlsx_rows": MAX_XLSX_ROWS,
    }
    return render(request, "imports/records.html", context)


@project_view(Permission.READ)
def export(request: HttpRequest, member: Member, number: int, kind: str) -> FileResponse:
    book = Book(member.project)
    table = _target(book, kind).export(book.result(book.period(number)))
    is_csv = "csv" in request.GET or len(table[1]) > MAX_XLSX_ROWS
    name = f"{member.project.file_stem}-period-{number}-{kind}.{'csv' if is_csv else 'xlsx'}"
    return FileResponse(
        BytesIO(as_csv(table) if is_csv else as_xlsx(table)), as_attachment=True, filename=name
    )


@project_view(Permission.ENTER_DATA)
def upload(request: HttpRequest, member: Member, number: int, kind: str) -> HttpResponse:
    book = Book(member.project)
    target, form = _target(book, kind), UploadForm(posted(request), request.FILES or None)

    def start() -> str:
        return services.start_import(
            by=member, number=number, kind=kind, **form.cleaned_data
        ).get_absolute_url()

    context = period_context(book, book.period(number), member)
    return form_page(request, form, start, "imports/upload.html", target=target, **context)


class _Step:
    """What the columns page and the preview page both start from."""

    def __init__(self, member: Member, import_id: int) -> None:
        self.upload = get_object_or_404(Import.objects.defer(*_LIGHT), pk=import_id)
        self.member, self.book = member, Book(member.project)
        self.period = self.book.period(self.upload.period.number)
        self.outcome = self.upload.outcome
        self.preview_url = reverse("import_preview", args=[member.project_id, import_id])

    @property
    def draft(self) -> PeriodResult:
        return self.book.result(self.period)

    @property
    def form_options(self) -> dict[str, Any]:
        shape = self.upload.target.shape(self.draft)
        return {"outcome": self.outcome, "shape": shape, "choices": self.upload.choices}

    @property
    def context(self) -> dict[str, Any]:
        frame = period_context(self.book, self.period, self.member)
        return {
            **frame,
            "upload": self.upload,
            "target": self.upload.target,
            "outcome": self.outcome,
        }

    def diversion(self, request: HttpRequest) -> HttpResponse | None:
        """Where to go instead, while the file is being read or if it cannot be."""
        job = self.upload.job
        if self.upload.state != Import.State.OPEN:
            return redirect(self.period.url("records"))
        if is_htmx(request) and job:
            if self.outcome or job.needs_retry:
                return HttpResponse(headers={"HX-Refresh": "true"})
            return render(request, "imports/progress.html", {"upload": self.upload})
        if self.outcome and not self.outcome.refusal:
            return None
        if request.method == "POST" and job:
            with write_access(self.member, Permission.ENTER_DATA):
                retry(job, requested_by=self.member.user)
            return redirect(request.path)
        return render(request, "imports/waiting.html", self.context)


@project_view(Permission.ENTER_DATA)
def columns(request: HttpRequest, member: Member, import_id: int) -> HttpResponse:
    step = _Step(member, import_id)
    if diversion := step.diversion(request):
        return diversion
    form = ColumnsForm(posted(request), **step.form_options)

    def confirm() -> str:
        is_unsettled = any(each.key == "sheet" for each in form.outcome.questions)
        read_again = form.has_changed() or is_unsettled
        services.choose(by=member, upload=step.upload, choices=form.chosen(), read_again=read_again)
        return request.path if form.has_moved else step.preview_url

    return form_page(request, form, confirm, "imports/columns.html", **step.context)


@project_view(Permission.ENTER_DATA)
def preview(request: HttpRequest, member: Member, import_id: int) -> HttpResponse:
    step = _Step(member, import_id)
    if diversion := step.diversion(request):
        return diversion
    adds, is_committing = "add" in request.GET, "commit" in request.POST
    answers = AnswersForm(None if is_committing else posted(request), **step.form_options)
    form = forms.Form(request.POST) if is_committing else answers

    def act() -> str:
        if not is_committing:
            services.choose(by=member, upload=step.upload, choices=answers.chosen())
            return request.get_full_path()
        services.commit(by=member, upload=step.upload, adds=adds, seen=request.POST["commit"])
        messages.success(request, _("%s is imported, and kept as evidence.") % step.upload)
        return step.period.url("records")

    if form.is_valid():
        try:
            return redirect(act())
        except ValidationError as refusal:
            messages.error(request, " ".join(refusal.messages))
    context = {
        **step.context,
        **(_effect(step, adds=adds) if answers.outcome.is_good else {}),
        "form": answers,
        "adds": adds,
        "seen": digest(step.upload.choices_json),
        "present": step.book.statement(step.period).records.get(step.upload.kind),
        "page": Paginator(answers.outcome.problems, 100).get_page(request.GET.get("page")),
    }
    return render(request, "imports/preview.html", context)


def _effect(step: _Step, *, adds: bool) -> dict[str, Any]:
    try:
        change = services.planned_change(step.upload, step.draft, adds=adds)
    except ValidationError as refusal:
        return {"refusal": refusal.messages[0]}
    before = step.book.statement(step.period)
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


@project_view(Permission.ENTER_DATA)
@require_POST
def take_back(request: HttpRequest, member: Member, import_id: int) -> HttpResponse:
    """Discards an unfinished import, or undoes a committed one."""
    found = get_object_or_404(Import, pk=import_id)
    try:
        if "undo" in request.POST:
            services.undo(by=member, upload=found)
            messages.success(request, _("The import of %s is undone.") % found)
        else:
            services.discard(by=member, upload=found)
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
    return redirect(found.period.url("records"))
