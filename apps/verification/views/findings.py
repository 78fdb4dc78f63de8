from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from apps.common.form_pages import posted, refusals_shown_in
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.models import MonitoringPeriod, Submittable
from apps.projects.roles import Permission

from ..checklist import checkable
from ..forms import FindingForm, ResponseForm
from ..misstatements import effect_of, materiality, withdrawn_among
from ..models import Finding
from ..services import findings as services
from .context import findings_for, review_context, version_or_404


@data_view(Permission.READ)
def findings(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    weighed = materiality(latest := version_or_404(period))
    rows = [(finding, weighed.uncorrected.get(finding)) for finding in findings_for(period)]
    context = review_context(request, latest) | {"rows": rows, "materiality": weighed}
    return render(request, "verification/findings.html", context)


@data_view(Permission.VERIFY)
def new_finding(request: DataRequest, submittable: Submittable, version: int) -> HttpResponse:
    shown = version_or_404(submittable, version)
    address, named = request.GET.get("about", ""), checkable(shown.snapshot.statement)
    if address and address not in named:
        raise Http404
    form = FindingForm(posted(request), parameter=services.correctable(shown, address))
    if form.is_valid():
        with refusals_shown_in(form):
            fields = {"address": address, **form.cleaned_data}
            return redirect(services.raise_finding(by=request.member, version=shown, **fields))
    context = review_context(request, shown) | {"form": form}
    context["name"], context["value"] = named.get(address, ("", None))
    return render(request, "verification/new_finding.html", context)


@data_view(Permission.READ, post=Permission.RESPOND)
def finding(request: DataRequest, finding_id: int) -> HttpResponse:
    found = get_object_or_404(Finding, pk=finding_id)
    form = ResponseForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusals_shown_in(form):
            services.respond(by=request.member, finding=found, **form.cleaned_data)
            return redirect(request.path)
    latest = version_or_404(request.data.current(found.on.submittable))
    context, raised_on = review_context(request, latest), found.on.snapshot.statement
    is_withdrawn = bool(withdrawn_among([found], timezone.now()))
    answer, parameter = found.correct_answer, services.correctable(found.on, found.address)
    context |= {
        "form": form,
        "finding": found,
        "responses": found.responses.select_related("by", "attachment"),
        "value": checkable(raised_on).get(found.address, ("", None))[1],
        "value_now": checkable(latest.snapshot.statement).get(found.address, ("", None))[1],
        "correct_answer": parameter and answer is not None and parameter.show(answer),
        "is_withdrawn": is_withdrawn,
        "can_withdraw": context["is_verifier"] and found.correct is not None and not is_withdrawn,
        "effect": effect_of(found, raised_on),
    }
    return render(request, "verification/finding.html", context)
