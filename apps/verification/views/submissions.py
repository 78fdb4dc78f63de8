from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.common.form_pages import posted, refusals_shown_in
from apps.common.report_style import is_report_style
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.changes import list_changes
from apps.monitoring.models import MonitoringPeriod, Submittable
from apps.monitoring.progress import period_context
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.roles import Permission

from ..forms import ReasonForm, RecallForm, SubmitForm
from ..services import submissions as services
from ..workflows import PeriodWorkflow
from .context import findings_for, review_context, version_or_404


@data_view(Permission.ENTER_DATA)
def submit(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    if period.is_frozen:
        return redirect(period.url("review"))
    draft, shown = statement_for_submission(period), request.results.statement(period)
    is_first = not period.versions.exists()
    form = SubmitForm(posted(request), statement=draft, shown=shown, is_first=is_first)
    if form.is_valid():
        with refusals_shown_in(form):
            services.explain(by=request.member, period=period, explanations=form.explanations)
            if "later" not in request.POST:
                return submit_form(request, period, form)
            messages.success(request, _("The explanations are saved."))
            return redirect(request.path)
    changes = draft.changes
    if changes and not is_report_style():
        changes = list_changes(request.results, period, shown, request.data.inputs)
    context = period_context(request, period) | {
        "form": form,
        "obstacles": PeriodWorkflow(request.results, period).obstacles_to_submitting(),
        "changes": changes,
        "findings": findings_for(period).filter(is_open=True),
    }
    return render(request, "verification/submit.html", context)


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
