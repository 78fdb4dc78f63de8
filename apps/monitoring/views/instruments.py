from datetime import date

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from apps.calculation.engine.instruments import gaps
from apps.calculation.language.dates import Span
from apps.common.form_pages import form_page, posted
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..book import Book
from ..calibration_status import calibrations_due
from ..instrument_forms import CalibrationForm, InstrumentForm, measure_choices
from ..models import Calibration, Instrument
from ..services import instruments as services


def _described(book: Book, instrument: Instrument) -> dict[str, object]:
    labels = measure_choices(book, instrument.measures)
    calibrations = book.instruments[instrument]
    until_today = Span(date.min, timezone.localdate())
    return {
        "instrument": instrument,
        "measures": [labels[each] for each in instrument.measures],
        "calibrations": calibrations,
        "gaps": list(gaps(instrument.as_input(calibrations), until_today)),
    }


@project_view(Permission.READ)
def instruments(request: HttpRequest, member: Member) -> HttpResponse:
    book = Book(member.project)
    context = {
        "member": member,
        "register": [_described(book, each) for each in book.instruments],
        "due": calibrations_due(),
    }
    return render(request, "monitoring/instruments.html", context)


@project_view(Permission.READ, post=Permission.ENTER_DATA)
def instrument(request: HttpRequest, member: Member, instrument_id: int) -> HttpResponse:
    found = get_object_or_404(Instrument, pk=instrument_id)
    form = CalibrationForm(posted(request), request.FILES or None)

    def add() -> str:
        services.add_calibration(by=member, instrument=found, **form.cleaned_data)
        return request.path

    context = _described(Book(member.project), found)
    return form_page(request, form, add, "monitoring/instrument.html", member=member, **context)


@project_view(Permission.ENTER_DATA)
def edit_instrument(
    request: HttpRequest, member: Member, instrument_id: int | None = None
) -> HttpResponse:
    found = get_object_or_404(Instrument, pk=instrument_id) if instrument_id else None
    form = InstrumentForm(posted(request), instance=found, book=Book(member.project))

    def save() -> str:
        if found:
            services.edit_instrument(by=member, instrument=found, edits=form.edits)
            return found.get_absolute_url()
        return services.add_instrument(by=member, **form.values).get_absolute_url()

    template = "monitoring/edit_instrument.html"
    return form_page(request, form, save, template, member=member, instrument=found)


@project_view(Permission.ENTER_DATA)
def edit_calibration(request: HttpRequest, member: Member, calibration_id: int) -> HttpResponse:
    found = get_object_or_404(Calibration, pk=calibration_id)
    form = CalibrationForm(posted(request), request.FILES or None, initial=vars(found))

    def save() -> str:
        services.edit_calibration(by=member, calibration=found, **form.cleaned_data)
        return found.instrument.get_absolute_url()

    template = "monitoring/edit_calibration.html"
    return form_page(request, form, save, template, member=member, calibration=found)


@project_view(Permission.ENTER_DATA)
def delete_instrument(request: HttpRequest, member: Member, instrument_id: int) -> HttpResponse:
    found = get_object_or_404(Instrument, pk=instrument_id)
    back = reverse("instruments", args=[member.project_id])
    return _delete(
        request, member, found, back, services.reason_to_keep(Book(member.project), found)
    )


@project_view(Permission.ENTER_DATA)
def delete_calibration(request: HttpRequest, member: Member, calibration_id: int) -> HttpResponse:
    found = get_object_or_404(Calibration, pk=calibration_id)
    return _delete(request, member, found, found.instrument.get_absolute_url())


def _delete(
    request: HttpRequest, member: Member, row: Instrument | Calibration, back: str, lock: str = ""
) -> HttpResponse:
    def remove() -> str:
        services.remove(by=member, row=row)
        return back

    form, template = forms.Form(posted(request)), "monitoring/delete.html"
    return form_page(
        request, form, remove, template, member=member, object=row, cancel=back, lock=lock
    )
