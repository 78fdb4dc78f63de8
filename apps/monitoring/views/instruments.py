from datetime import date
from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from apps.calculation.engine.instruments import gaps
from apps.calculation.language.dates import Span
from apps.common.form_pages import posted, refusals_shown_in
from apps.projects.roles import Permission

from ..access import DataRequest, data_view
from ..calibration_status import calibrations_due
from ..data import ProjectData
from ..instrument_forms import CalibrationForm, InstrumentForm, measure_choices
from ..models import Calibration, Instrument
from ..services import instruments as services
from .deletion import confirm_deletion


def _described(data: ProjectData, instrument: Instrument) -> dict[str, object]:
    labels = measure_choices(data, instrument.measures)
    calibrations = data.instruments[instrument]
    until_today = Span(date.min, timezone.localdate())
    return {
        "instrument": instrument,
        "measures": [labels[measure] for measure in instrument.measures],
        "calibrations": calibrations,
        "gaps": list(gaps(instrument.as_input(calibrations), until_today)),
    }


@data_view(Permission.READ)
def instruments(request: DataRequest) -> HttpResponse:
    register = [_described(request.data, listed) for listed in request.data.instruments]
    context = {"register": register, "due": calibrations_due()}
    return render(request, "monitoring/instruments.html", context)


@data_view(Permission.READ, post=Permission.ENTER_DATA)
def instrument(request: DataRequest, instrument_id: int) -> HttpResponse:
    found = get_object_or_404(Instrument, pk=instrument_id)
    form = CalibrationForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusals_shown_in(form):
            services.add_calibration(by=request.member, instrument=found, **form.cleaned_data)
            return redirect(request.path)
    context = {"form": form, **_described(request.data, found)}
    return render(request, "monitoring/instrument.html", context)


@data_view(Permission.ENTER_DATA)
def edit_instrument(request: DataRequest, instrument_id: int | None = None) -> HttpResponse:
    found = get_object_or_404(Instrument, pk=instrument_id) if instrument_id else None
    form = InstrumentForm(posted(request), instance=found, project=request.data)
    if form.is_valid():
        with refusals_shown_in(form):
            if found:
                services.edit_instrument(by=request.member, instrument=found, edits=form.edits)
            return redirect(found or services.add_instrument(by=request.member, **form.values))
    return render(request, "monitoring/edit_instrument.html", {"form": form, "instrument": found})


@data_view(Permission.ENTER_DATA)
def edit_calibration(request: DataRequest, calibration_id: int) -> HttpResponse:
    found = get_object_or_404(Calibration, pk=calibration_id)
    form = CalibrationForm(posted(request), request.FILES or None, initial=vars(found))
    if form.is_valid():
        with refusals_shown_in(form):
            services.edit_calibration(by=request.member, calibration=found, **form.cleaned_data)
            return redirect(found.instrument)
    return render(request, "monitoring/edit_calibration.html", {"form": form, "calibration": found})


@data_view(Permission.ENTER_DATA)
def delete_instrument(request: DataRequest, instrument_id: int) -> HttpResponse:
    found = get_object_or_404(Instrument, pk=instrument_id)
    remove = partial(services.remove, by=request.member, row=found)
    back = reverse("instruments", args=[found.project_id])
    lock = services.reason_to_keep(request.data, found)
    return confirm_deletion(request, found, remove, back, cancel=back, lock=lock)


@data_view(Permission.ENTER_DATA)
def delete_calibration(request: DataRequest, calibration_id: int) -> HttpResponse:
    found = get_object_or_404(Calibration, pk=calibration_id)
    remove = partial(services.remove, by=request.member, row=found)
    back = found.instrument.get_absolute_url()
    return confirm_deletion(request, found, remove, back, cancel=back)
