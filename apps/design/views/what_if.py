from django.http import HttpResponse
from django.shortcuts import render

from apps.calculation.analysis.what_if import WhatIf
from apps.calculation.statement.build import build_statement
from apps.common.form_pages import posted
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.progress import period_context
from apps.projects.roles import Permission
from apps.verification.comparison import changed_figures

from ..forms import WhatIfForm


@data_view(Permission.READ)
def what_if(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    statement, methodology = request.results.statement(period), request.data.methodology
    form = WhatIfForm(posted(request), statement=statement, methodology=methodology)
    context = period_context(request, period) | {"form": form}
    if form.is_valid() and form.changes and methodology.scheme.is_complete(statement.figures):
        result = WhatIf(statement, methodology).result(form.changes)
        context["tried"] = tried = build_statement(result)
        if not tried.problems:
            context["changes"] = changed_figures(statement, tried, methodology.scheme)
    return render(request, "design/what_if.html", context)
