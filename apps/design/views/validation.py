"""A design's pages in the workflow that it shares with periods."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.common.form_pages import posted, refusals_as_messages, refusals_shown_in
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission
from apps.verification.comparison import changed_texts, changed_values, compared_with
from apps.verification.forms import DecisionForm, ReasonForm, RecallForm, SubmitForm
from apps.verification.models import Finding, Outcome
from apps.verification.services.decisions import decide
from apps.verification.services.reviews import begin_review
from apps.verification.services.submissions import recall, reopen
from apps.verification.views.context import version_or_404
from apps.verification.views.review import checklist_context
from apps.verification.views.submissions import submit_form
from apps.verification.workflows import DesignWorkflow

from ..contents import estimate_table
from .context import design_context


@data_view(Permission.READ, post=Permission.MANAGE)
def validation(request: DataRequest, crediting: CreditingPeriod) -> HttpResponse:
    """Show the versions so far, with the form that submits the next or takes back the last."""
    context = design_context(request, crediting)
    related = ("by", "decision__by", "reopening__by")
    versions = list(crediting.versions.select_related(*related).reverse())
    # By what was posted, so that a second click on Submit cannot be taken for a recall.
    is_revising = "seen" not in request.POST if request.POST else crediting.is_frozen
    context["is_revising"] = is_revising = is_revising and bool(versions)
    form: forms.Form = (ReasonForm if crediting.has_opinion else RecallForm)(posted(request))
    if not is_revising:
        draft = statement_for_submission(crediting)
        form = SubmitForm(posted(request), statement=draft, shown=draft, is_first=not versions)
    if form.is_valid():
        with refusals_shown_in(form):
            if isinstance(form, SubmitForm):
                return submit_form(request, crediting, form)
            take_back = reopen if crediting.has_opinion else recall
            take_back(by=request.member, version=versions[0], reason=form.cleaned_data["reason"])
            messages.success(request, _("The design can be changed. Then submit it again."))
            return redirect(crediting.url("design"))
    context |= {"form": form, "versions": versions, "findings": Finding.of(crediting)}
    return render(request, "design/validation.html", context)


@data_view(Permission.READ, post=Permission.VERIFY)
def version(request: DataRequest, crediting: CreditingPeriod, version: int) -> HttpResponse:
    shown, form = version_or_404(crediting, version), DecisionForm(posted(request))
    if "begin" in request.POST:
        with refusals_as_messages(request):
            begin_review(by=request.member, version=shown)
        return redirect(shown)
    if form.is_valid():
        with refusals_shown_in(form):
            decide(by=request.member, version=shown, **form.cleaned_data)
            return redirect(crediting.url("validation"))
    stated, before = shown.snapshot.statement, compared_with(shown)
    workflow = DesignWorkflow(request.results, crediting)
    context = checklist_context(request, shown) | {
        "form": form,
        "table": estimate_table(stated),
        "before": before,
        "values": before and list(changed_values(before.snapshot.statement, stated)),
        "texts": before and list(changed_texts(before.snapshot.statement, stated)),
        "findings": Finding.of(crediting),
        "obstacles": workflow.obstacles_to(Outcome.POSITIVE, shown),
    }
    return render(request, "design/version.html", context)
