from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.clickjacking import xframe_options_sameorigin

from apps.calculation.language.entries import Address
from apps.calculation.language.parameters import Number
from apps.common.form_pages import posted, refusals_shown_in
from apps.projects.access import ProjectRequest, project_view
from apps.projects.locks import lock_on
from apps.projects.roles import Permission

from ..access import DataRequest, data_view
from ..entry.actions import carry_out
from ..evidence_forms import AttachForm, AttachToSeveralForm
from ..history import history_of
from ..models import Evidence, MonitoringPeriod, SnapshotFile, Submittable
from ..owners import holder_of, locked_keys, owner_of
from ..progress import period_context
from ..services import evidence as services
from .deletion import confirm_deletion


@data_view(Permission.READ, post=Permission.ENTER_DATA)
def evidence(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    statement = request.results.statement(period)
    form = AttachToSeveralForm(posted(request), request.FILES or None, statement=statement)
    if form.is_valid():
        with refusals_shown_in(form):
            services.attach(by=request.member, submittable=period, **form.cleaned_data)
            messages.success(request, _("The evidence is attached."))
            return redirect(request.path)
    context = period_context(request, period) | {"locked": locked_keys(request.data, period)}
    context |= {"form": form, "ticked": request.POST.getlist("addresses")}
    return render(request, "monitoring/evidence.html", context)


@data_view(Permission.READ, post=Permission.ENTER_DATA)
def value(request: DataRequest, period: MonitoringPeriod, address: str) -> HttpResponse:
    parameter = request.data.methodology.find(Address.parse(address))
    takes_readings = isinstance(parameter, Number) and parameter.is_cumulative
    context = period_context(request, period) | {"takes_readings": takes_readings}
    return value_page(request, period, address, context)


def value_page(
    request: DataRequest, submittable: Submittable, address: str, context: dict[str, Any]
) -> HttpResponse:
    """Show one value of a period or a design, with its evidence and its history."""
    statement, at = context["statement"], Address.parse(address)
    if address not in (named := statement.named_values()):
        raise Http404
    if "restore" in request.POST:
        carry_out(request, submittable, {})
        return redirect(request.path)
    files, detached = statement.evidence_for(address), request.POST.get("detach")
    form = forms.Form({}) if detached else AttachForm(posted(request), request.FILES or None)
    if form.is_valid():
        whose: dict[str, Any] = {"by": request.member, "submittable": submittable}
        with refusals_shown_in(form):
            if not detached:
                services.attach(**whose, addresses=[at], **form.cleaned_data)
            chosen = [f.id for f in files if str(f.id) == detached]
            for file in Evidence.objects.filter(pk__in=chosen):
                services.detach(**whose, evidence=file, address=at)
            return redirect(request.path)
    owner = owner_of(request.data, at.key, submittable)
    if not submittable.is_frozen and (lock := lock_on(holder_of(request.data, owner))):
        context |= {"editable": False, "lock": lock}
    context |= {"form": form, "files": files, "history": history_of(request.data, submittable, at)}
    context["name"], context["value"] = named[address]
    return render(request, "monitoring/value_page.html", context)


@project_view(Permission.READ)
@xframe_options_sameorigin
def evidence_file(request: ProjectRequest, evidence_id: int) -> FileResponse:
    found = get_object_or_404(Evidence, pk=evidence_id)
    response = FileResponse(
        found.file.open(),
        filename=found.name,
        as_attachment=not found.media_type or "download" in request.GET,
        content_type=found.media_type or "application/octet-stream",
    )
    # A browser's PDF viewer does not start in a sandbox; it is kept apart from the site anyway.
    sandbox = "" if found.media_type == "application/pdf" else "; sandbox"
    response["Content-Security-Policy"] = f"default-src 'none'; frame-ancestors 'self'{sandbox}"
    response["Cache-Control"] = "private, no-cache"
    return response


@project_view(Permission.READ)
def preview(request: ProjectRequest, evidence_id: int) -> HttpResponse:
    context = {"file": get_object_or_404(Evidence, pk=evidence_id)}
    return render(request, "monitoring/preview.html", context)


@project_view(Permission.READ)
def files(request: ProjectRequest) -> HttpResponse:
    frozen = set(SnapshotFile.objects.values_list("evidence", flat=True))
    context = {"files": Evidence.objects.all(), "frozen": frozen}
    return render(request, "monitoring/files.html", context)


@project_view(Permission.ENTER_DATA)
def remove_file(request: ProjectRequest, evidence_id: int) -> HttpResponse:
    file = get_object_or_404(Evidence, pk=evidence_id)
    remove = partial(services.remove_file, by=request.member, evidence=file)
    back = reverse("files", args=[file.project_id])
    return confirm_deletion(request, file, remove, back, cancel=back)
