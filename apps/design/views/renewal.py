from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.calculation.language.dates import DAY
from apps.common.form_pages import posted, refusals_shown_in
from apps.monitoring.access import DataRequest, data_view
from apps.projects.roles import Permission

from .. import services
from ..forms import RenewalForm


@data_view(Permission.MANAGE)
def renew(request: DataRequest) -> HttpResponse:
    results, design = request.results, request.data.methodology.design
    form = RenewalForm(posted(request), last=(last := request.data.crediting_periods[-1]))
    if form.is_valid():
        with refusals_shown_in(form):
            years, seen = form.cleaned_data["years"], form.cleaned_data["seen"]
            renewal = services.renew(
                by=request.member, years=years, reviews=form.reviews, seen=seen
            )
            text = _("The last design is carried over. Confirm or change its fixed values.")
            messages.success(request, text)
            return redirect(renewal)
    reviewed = {parameter.key for parameter in design.reviewed}
    in_use = results.design_statement(last).relevant if reviewed else ()
    logged = [
        (period, [results.statement(period).named_values()[p.key][1] for p in design.logged])
        for period in request.data.periods_of(last)
    ]
    context = {
        "form": form,
        "start": last.end + DAY,
        "in_use": [stated.value for stated in in_use if stated.key in reviewed],
        "logged_parameters": design.logged,
        "logged": [row for row in logged if any(value.origin == "entered" for value in row[1])],
    }
    return render(request, "design/renew.html", context)
