from django.http import Http404, HttpResponse
from django.shortcuts import render

from apps.common.htmx import is_htmx
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.edition_notice import edition_notice
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.progress import period_context
from apps.projects.roles import Permission
from apps.verification.views.context import version_or_404


@data_view(Permission.READ)
def results(
    request: DataRequest, period: MonitoringPeriod, version: int | None = None, key: str = ""
) -> HttpResponse:
    """Show the result of a period or one of its versions or, with a key, one step of it."""
    context = period_context(request, period)
    if version is None:
        stated = context["statement"] if key else request.results.explained_statement(period)
        context["steps_url"] = period.url("results")
    else:
        shown = context["version"] = version_or_404(period, version)
        stated = shown.snapshot.statement
        context["edition_notice"] = edition_notice(request.data, period, shown.snapshot)
        context["steps_url"] = period.url("version_results", version)
    if not key:
        context["lacking"] = [
            (section, [check for check in section.checks if check in stated.problems])
            for section in context["sections"]
        ]
        return render(request, "reports/results.html", {**context, "stated": stated})
    if key not in stated.steps:
        raise Http404
    template = "reports/working.html" if is_htmx(request) else "reports/step.html"
    return render(request, template, {**context, "stated": stated, "step": stated.steps[key]})
