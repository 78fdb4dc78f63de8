"""The page on which a version's values are checked."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.calculation.statement.schema import StatedFile, Statement
from apps.calculation.statement.values import StatedCheck, StatedValue
from apps.common.form_pages import posted, refusals_as_messages, refusals_shown_in
from apps.common.htmx import is_htmx, refresh
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.models import MonitoringPeriod, Submittable
from apps.monitoring.progress import period_context
from apps.monitoring.snapshots import changes_in
from apps.projects.roles import Permission

from ..checklist import checklist
from ..comparison import narrative
from ..forms import PrivateNoteForm
from ..misstatements import materiality
from ..models import AnyVersion, Finding, Mark
from ..services.marks import marks_of, set_mark
from ..services.private_notes import save_private_note
from ..services.reviews import begin_review
from ..shared_invoices import shared_invoices
from .context import findings_for, review_context, version_or_404


@data_view(Permission.READ)
def review(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    if latest := period.versions.last():
        return redirect(latest if period.is_frozen else period.url("versions"))
    context = period_context(request, period) | {"findings": findings_for(period)}
    return render(request, "verification/unsubmitted.html", context)


class Line(NamedTuple):
    section: str
    tier: str
    name: str
    value: StatedValue
    files: list[StatedFile]
    remarks: list[tuple[StatedCheck, str]]
    findings: list[Finding]
    mark: Mark | None
    edited: int  # in the records that the value comes from


def _lines(statement: Statement, ticks: dict[str, Mark], findings: list[Finding]) -> Iterator[Line]:
    for section, tier, name, value in checklist(statement):
        checks = statement.remarks_on(value.address)
        remarks = [(check, statement.explanation_of(check)) for check in checks]
        files, edited = statement.evidence_for(value.address), statement.edits_behind(value)
        raised = [finding for finding in findings if finding.address == value.address]
        yield Line(
            section, tier, name, value, files, remarks, raised, ticks.get(value.address), edited
        )


def _progress(statement: Statement, ticks: dict[str, Mark]) -> dict[str, int]:
    addresses = {item.value.address for item in checklist(statement)}
    return {"checked": len(addresses & ticks.keys()), "total": len(addresses)}


def checklist_context(request: DataRequest, version: AnyVersion) -> dict[str, Any]:
    """Add the version's values, each with its tick, evidence and findings."""
    member, statement = request.member, version.snapshot.statement
    ticks = marks_of(version, member.user if member.may(Permission.VERIFY) else None)
    lines = _lines(statement, ticks, list(Finding.of(version.submittable)))
    sections = groupby(lines, lambda line: line.section)
    stages = {stage.title: stage for stage in statement.design.stages} if statement.design else {}
    groups = [(name, list(group), stages.get(name)) for name, group in sections]
    progress = _progress(statement, ticks)
    return review_context(request, version) | {"groups": groups, "progress": progress}


@data_view(Permission.READ, post=Permission.VERIFY)
def version(request: DataRequest, period: MonitoringPeriod, version: int) -> HttpResponse:
    shown, member = version_or_404(period, version), request.member
    note = period.private_notes.filter(author=member.user).first()
    form = PrivateNoteForm(posted(request), initial={"text": note.text if note else ""})
    if form.is_valid():
        with refusals_shown_in(form):
            if "begin" in request.POST:
                begin_review(by=member, version=shown)
            else:
                save_private_note(by=member, period=period, **form.cleaned_data)
                messages.success(request, _("Your notes are saved."))
            return redirect(request.path)
    uncorrected = materiality(shown).uncorrected.items()
    context = checklist_context(request, shown) | {
        "form": form,
        "is_current": shown.snapshot_id == period.snapshot_id,
        "changes": changes_in(request.results, period, shown.snapshot),
        "left_over": {f: effect for f, effect in uncorrected if f.period_id != period.pk},
        "shared_invoices": shared_invoices(member, shown),
        "instruments": shown.snapshot.statement.named_instruments(),
        "notes": narrative(shown.snapshot.statement),
        "handed_on": [f for f in findings_for(period) if f.period_id != period.pk],
    }
    return render(request, "verification/version.html", context)


@data_view(Permission.VERIFY)
@require_POST
def mark(request: DataRequest, submittable: Submittable, version: int) -> HttpResponse:
    shown, member = version_or_404(submittable, version), request.member
    address, checked = request.POST.get("address", ""), "checked" in request.POST
    with refusals_as_messages(request):
        set_mark(by=member, version=shown, address=address, checked=checked)
        if is_htmx(request):
            progress = _progress(shown.snapshot.statement, marks_of(shown, member.user))
            context = {"progress": progress, "swap": True}
            return render(request, "verification/progress.html", context)
    return refresh() if is_htmx(request) else redirect(shown)
