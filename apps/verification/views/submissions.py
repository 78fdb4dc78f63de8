from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from msgspec import structs

from apps.calculation.statement.schema import Statement
from apps.common.form_pages import link_followed, posted, refusals_shown_in
from apps.common.report_style import is_report_style, report_style
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.changes import list_changes
from apps.monitoring.data import ProjectData
from apps.monitoring.models import MonitoringPeriod, Submittable
from apps.monitoring.progress import period_context
from apps.monitoring.results import ProjectResults
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.roles import Permission

from ..forms import ReasonForm, RecallForm, SubmitForm
from ..services import submissions as services
from ..workflows import PeriodWorkflow
from .blanks import blanks_by_place
from .context import findings_for, review_context, version_or_404


@data_view(Permission.ENTER_DATA)
def submit(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    shown = request.results.statement(period)
    draft, is_first = _draft(request, period, shown), not period.versions.exists()
    form = SubmitForm(posted(request), statement=draft, shown=shown, is_first=is_first)
    if period.is_frozen and not form.has_unsaved_text:
        return redirect(period.url("review"))
    # A reason has no place on record before its version exists.
    kept_reason = f"reason for period {period.pk}"
    form.initial["reason"] = request.session.get(kept_reason, "")
    if form.is_valid():
        go = request.POST.get("go", "")
        if "reason" in form.cleaned_data:
            request.session[kept_reason] = form.cleaned_data["reason"]
        with refusals_shown_in(form):
            explanations = form.explanations(confirms_outdated=not go)
            services.explain(by=request.member, period=period, explanations=explanations)
            if not go and "later" not in request.POST:
                response = submit_form(request, period, form)
                request.session.pop(kept_reason, None)
                return response
            messages.success(request, _("What you wrote is saved. Nothing is submitted yet."))
            return redirect(link_followed(request) or request.path)
    context = period_context(request, period)
    context |= {
        "form": form,
        "obstacles": PeriodWorkflow(request.results, period).obstacles_to_submitting(),
        "blanks": blanks_by_place(request, period, shown, context["sections"]),
        "changes": draft.changes,
        "findings": findings_for(period).filter(is_open=True),
    }
    return render(request, "verification/submit.html", context)


def _draft(request: DataRequest, period: MonitoringPeriod, shown: Statement) -> Statement:
    """Return what would go on record, but with its changes in the user's words and format."""
    if is_report_style() or period.is_frozen:
        return statement_for_submission(period)
    with report_style():
        results = ProjectResults(ProjectData())
        draft = results.explained_statement(results.data.current(period))
    changes = list_changes(request.results, period, shown, request.data.inputs)
    return structs.replace(draft, changes=changes)


def submit_form(request: DataRequest, submittable: Submittable, form: SubmitForm) -> HttpResponse:
    reason, seen = form.cleaned_data.get("reason", ""), form.cleaned_data["seen"]
    version = services.submit(by=request.member, submittable=submittable, reason=reason, seen=seen)
    messages.success(request, _("%s is submitted to the verifier.") % version)
    return redirect(version)


@data_view(Permission.ENTER_DATA)
def recall(request: DataRequest, period: MonitoringPeriod, version: int) -> HttpResponse:
    shown, form = version_or_404(period, version), RecallForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            services.recall(by=request.member, version=shown, **form.cleaned_data)
            messages.success(request, _("The period is a draft again."))
            return redirect(period)
    context = review_context(request, shown) | {"form": form}
    return render(request, "verification/recall.html", context)


@data_view(Permission.REOPEN)
def reopen(request: DataRequest, period: MonitoringPeriod, version: int) -> HttpResponse:
    shown, form = version_or_404(period, version), ReasonForm(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            services.reopen(by=request.member, version=shown, **form.cleaned_data)
            messages.success(request, _("The period is reopened."))
            return redirect(period.project)
    context = review_context(request, shown) | {"form": form}
    return render(request, "verification/reopen.html", context)
