from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.calculation.language.catalogue import parameters_of
from apps.calculation.language.entries import BLANK, Address, row_ids
from apps.calculation.language.parameters import Number
from apps.common.form_pages import posted, refusals_shown_in
from apps.projects.roles import Permission

from ..access import DataRequest, data_view
from ..models import MonitoringPeriod
from ..progress import period_context
from ..reading_forms import ReadingsForm
from ..services.values import save_months


@data_view(Permission.READ, post=Permission.ENTER_DATA)
def readings(request: DataRequest, period: MonitoringPeriod, address: str) -> HttpResponse:
    methodology, at = request.data.methodology, Address.parse(address)
    draft, number = request.results.result(period), methodology.find(at)
    is_there = not at.row or at.row in row_ids(draft.entered, at.key)
    section = next((s for s in methodology.monitored if at.key in parameters_of([s])), None)
    if not (is_there and section and isinstance(number, Number) and number.is_cumulative):
        raise Http404
    entry = draft.entered.get(at, BLANK)
    form = ReadingsForm(posted(request), number=number, span=period.span, entry=entry)
    if form.is_valid():
        with refusals_shown_in(form):
            seen = form.cleaned_data["seen"]
            save_months(by=request.member, period=period, address=at, months=form.months, seen=seen)
            messages.success(request, _("Saved."))
            return redirect(request.path)
    statement = request.results.statement(period)
    checks = [check for check in statement.checks if check.address == address and entry.months]
    context = period_context(request, period) | {
        "form": form,
        "name": methodology.name_of(at, draft.context),
        "value": statement.named_values().get(address, ("", None))[1],
        "checks": checks,
        "section": section,
    }
    return render(request, "monitoring/records/readings.html", context)
