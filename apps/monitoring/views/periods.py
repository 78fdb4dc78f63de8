from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.common.form_pages import link_followed, posted, refusals_shown_in
from apps.projects.forms import CreditingForm
from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission

from ..access import DataRequest, data_view
from ..forms import NewPeriodForm, NotesForm, PeriodEndForm
from ..models import MonitoringPeriod
from ..progress import period_context
from ..report_texts import report_texts
from ..services import periods as services
from ..services.notes import edit_notes
from .deletion import confirm_deletion


@data_view(Permission.READ)
def overview(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    context = period_context(request, period) | {
        "texts": report_texts(request.data, period, request.member),
        "forecast": request.results.forecast(period),
    }
    return render(request, "monitoring/overview.html", context)


@data_view(Permission.ENTER_DATA)
def new_period(request: DataRequest) -> HttpResponse:
    upcoming = services.next_span(request.data)
    if upcoming is None:
        messages.info(request, _("The crediting periods are fully covered by monitoring periods."))
        return redirect(request.data.project)
    span = upcoming[1]
    form = NewPeriodForm(posted(request), initial=span._asdict(), is_first=not request.data.periods)
    if form.is_valid():
        with refusals_shown_in(form):
            return redirect(services.add_period(by=request.member, **form.cleaned_data))
    return render(request, "monitoring/new_period.html", {"form": form, "span": span})


@data_view(Permission.ENTER_DATA)
def edit_period(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    form = PeriodEndForm(posted(request), initial={"end": period.end})
    if form.is_valid():
        with refusals_shown_in(form):
            services.move_period_end(by=request.member, period=period, **form.cleaned_data)
            return redirect(period)
    context = {"form": form, "period": period, "is_last": period == request.data.periods[-1]}
    return render(request, "monitoring/edit_period.html", context)


@data_view(Permission.MANAGE)
def delete_period(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    delete = partial(services.delete_period, by=request.member, period=period)
    return confirm_deletion(request, period, delete, period.project.get_absolute_url())


@data_view(Permission.ENTER_DATA)
def notes(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    context = period_context(request, period)  # first, since validating changes `period`
    form = NotesForm(posted(request), request.FILES or None, instance=period)
    if form.is_valid():
        with refusals_shown_in(form):
            edit_notes(by=request.member, period=period, edits=form.edits, diagram=form.diagram)
            messages.success(request, _("Saved."))
            return redirect(link_followed(request) or period)
    return render(request, "monitoring/notes.html", {**context, "form": form})


@data_view(Permission.MANAGE)
def edit_crediting(request: DataRequest, crediting: CreditingPeriod) -> HttpResponse:
    form = CreditingForm(posted(request), initial=vars(crediting))
    form.fields["start"].disabled = crediting.number > 1
    if form.is_valid():
        with refusals_shown_in(form):
            dates = form.cleaned_data
            services.edit_crediting_period(by=request.member, crediting=crediting, **dates)
            return redirect(crediting.project)
    return render(request, "monitoring/crediting.html", {"form": form, "crediting": crediting})


@data_view(Permission.MANAGE)
def delete_crediting(request: DataRequest, crediting: CreditingPeriod) -> HttpResponse:
    delete = partial(services.delete_crediting_period, by=request.member, crediting=crediting)
    return confirm_deletion(request, crediting, delete, crediting.project.get_absolute_url())
