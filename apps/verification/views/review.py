"""The page on which a version's values are checked."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple
from urllib.parse import quote

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.calculation.statement.design import StatedStage
from apps.calculation.statement.schema import StatedChange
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
from ..lines import FILTERS, Line, filter_named, lines_of, remarks_without_line
from ..misstatements import materiality
from ..models import AnyVersion, Mark
from ..services.marks import marks_of, set_marks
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


class Group(NamedTuple):
    section: str
    lines: list[Line]
    stage: StatedStage | None  # of a design

    @property
    def is_checked(self) -> bool:
        return all(line.mark for line in self.lines)


def _progress(addresses: Iterable[str], ticks: dict[str, Mark]) -> dict[str, int]:
    total = len(listed := set(addresses))
    checked = len(listed & ticks.keys())
    return {"checked": checked, "unchecked": total - checked, "total": total}


def checklist_context(
    request: DataRequest, version: AnyVersion, changes: Iterable[StatedChange] = ()
) -> dict[str, Any]:
    """Add the version's values that the filter shows, each with its tick, evidence and findings."""
    member, statement = request.member, version.snapshot.statement
    ticks = marks_of(version, member.user if member.has_role_for(Permission.VERIFY) else None)
    lines, chosen = list(lines_of(version, ticks, changes)), filter_named(request.GET.get("show"))
    sections = groupby(filter(chosen.shows, lines), lambda line: line.section)
    stages = {stage.title: stage for stage in statement.design.stages} if statement.design else {}
    return review_context(request, version) | {
        "groups": [Group(name, list(group), stages.get(name)) for name, group in sections],
        "filters": [(offered, sum(map(offered.shows, lines))) for offered in FILTERS],
        "chosen": chosen,
        "has_past": any(line.value.previous_number is not None for line in lines),
        "other_remarks": remarks_without_line(statement, lines),
        "progress": _progress((line.value.address for line in lines), ticks),
    }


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
            return redirect(request.get_full_path())
    uncorrected = materiality(shown).uncorrected.items()
    changes = changes_in(request.results, period, shown.snapshot)
    context = checklist_context(request, shown, changes or ()) | {
        "form": form,
        "is_current": shown.snapshot_id == period.snapshot_id,
        "changes": changes,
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
    # The page names each value, so a section's tick cannot reach one that a filter hides.
    addresses, checked = request.POST.getlist("address") or [""], "checked" in request.POST
    with refusals_as_messages(request):
        set_marks(by=member, version=shown, addresses=addresses, checked=checked)
        if is_htmx(request):
            listed = (item.value.address for item in checklist(shown.snapshot.statement))
            context = {"progress": _progress(listed, marks_of(shown, member.user)), "swap": True}
            return render(request, "verification/progress.html", context)
    if is_htmx(request):
        return refresh()
    key = filter_named(request.GET.get("show")).key
    query = f"?show={key}" if key else ""
    place = "values" if key == "unchecked" else quote(addresses[0])  # a ticked line is gone there
    return redirect(f"{shown.get_absolute_url()}{query}#{place}")
