from django.http import HttpRequest, HttpResponse
from django.utils.crypto import get_random_string

from apps.calculation.records.survey import SURVEY
from apps.common.form_pages import form_page, posted
from apps.monitoring import record_search
from apps.monitoring.book import Book
from apps.monitoring.progress import period_context
from apps.monitoring.views.records import lines, rows_or_404
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..forms import SampleForm
from ..models import Sample
from ..services.independence import may_verify
from ..services.samples import draw_sample
from .context import version_or_404


@project_view(Permission.READ, post=Permission.VERIFY)
def sample(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    rows, records = (
        rows_or_404(book, period, SURVEY.key),
        book.statement(period).records[SURVEY.key],
    )
    form = SampleForm(posted(request), initial={"seed": get_random_string(8, "0123456789")})

    def draw() -> str:
        draw_sample(by=member, version=version_or_404(book, number), **form.cleaned_data)
        return request.path

    drawn = Sample.objects.filter(period=period, survey_digest=records.digest).select_related("by")
    context = {
        **period_context(book, period, member),
        "kind": SURVEY,
        "records": records,
        "columns": SURVEY.columns_of(rows.columns),
        "samples": [
            (each, lines(SURVEY, rows, record_search.sample(rows, seed=each.seed, size=each.size)))
            for each in drawn
        ],
        "can_draw": period.status == period.Status.SUBMITTED and may_verify(member, period),
    }
    return form_page(request, form, draw, "verification/sample.html", **context)
