from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import get_random_string

from apps.calculation.records.survey import Survey
from apps.common.form_pages import posted, refusals_shown_in
from apps.monitoring import record_search
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.views.records import records_context, records_or_404
from apps.projects.roles import Permission

from ..forms import SampleForm
from ..services.independence import may_verify
from ..services.samples import draw_sample
from .context import version_or_404


@data_view(Permission.READ, post=Permission.VERIFY)
def sample(request: DataRequest, period: MonitoringPeriod, kind: str) -> HttpResponse:
    survey, records = records_or_404(request, period, kind, of=Survey)
    form = SampleForm(posted(request), initial={"seed": get_random_string(8, "0123456789")})
    if form.is_valid():
        with refusals_shown_in(form):
            version = version_or_404(period)
            draw_sample(by=request.member, version=version, kind=kind, **form.cleaned_data)
            return redirect(request.path)
    rows, samples = records.load(), []
    for drawn in period.samples.filter(survey_digest=records.summary.digest).select_related("by"):
        positions = record_search.sample(survey, rows, seed=drawn.seed, size=drawn.size)
        samples.append((drawn, record_search.lines(survey, rows, positions)))
    context = records_context(request, period, survey) | {
        "form": form,
        "columns": record_search.headings(survey, rows),
        "samples": samples,
        "can_draw": period.status == period.Status.SUBMITTED and may_verify(request.member, period),
    }
    return render(request, "verification/sample.html", context)
