from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from apps.common.form_pages import posted, refusals_shown_in
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.models import MonitoringPeriod
from apps.projects.roles import Permission

from ..checklist import checklist
from ..comparison import changed_figures, changed_texts, changed_values
from ..forms import DecisionForm
from ..misstatements import materiality
from ..models import Outcome
from ..services import decisions
from ..services.marks import marks_of
from ..workflows import PeriodWorkflow
from .context import review_context, version_or_404


@data_view(Permission.READ)
def versions(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    latest = version_or_404(period)
    is_untouched = not (latest.is_decided or latest.is_begun)
    everything = period.versions.select_related("by", "snapshot", "decision__by", "reopening__by")
    context = review_context(request, latest) | {
        "versions": everything.defer("snapshot__statement_json", "snapshot__project_file_gzip"),
        "can_recall": request.member.may(Permission.ENTER_DATA) and is_untouched,
    }
    return render(request, "verification/versions.html", context)


@data_view(Permission.READ)
def compare(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    latest = version_or_404(period)
    numbers = {str(number): number for number in range(1, latest.number + 1)}
    before = max(latest.number - 1, 1)
    old = version_or_404(period, numbers.get(request.GET.get("from", ""), before))
    new = version_or_404(period, numbers.get(request.GET.get("to", "")))
    pair = (old.snapshot.statement, new.snapshot.statement)
    context = review_context(request, latest) | {
        "numbers": numbers.values(),
        "old": old,
        "new": new,
        "changes": changed_figures(*pair, request.data.methodology.scheme),
        "values": list(changed_values(*pair)),
        "texts": list(changed_texts(*pair)),
    }
    return render(request, "verification/compare.html", context)


@data_view(Permission.VERIFY)
def decide(request: DataRequest, period: MonitoringPeriod, version: int) -> HttpResponse:
    shown, form = version_or_404(period, version), DecisionForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            decision = decisions.decide(by=request.member, version=shown, **form.cleaned_data)
            messages.success(request, f"{decision}.")
            return redirect(period.url("versions"))
    ticks, workflow = marks_of(shown, request.member.user), PeriodWorkflow(request.results, period)
    items = checklist(shown.snapshot.statement)
    context = review_context(request, shown) | {
        "form": form,
        "obstacles": workflow.obstacles_to(Outcome.POSITIVE, shown),
        "is_its_turn": not workflow.obstacles_to(Outcome.NEGATIVE, shown),
        "unchecked": sum(item.value.address not in ticks for item in items),
        "materiality": materiality(shown),
    }
    return render(request, "verification/decide.html", context)
