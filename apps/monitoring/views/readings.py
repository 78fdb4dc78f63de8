from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from apps.calculation.language.entries import BLANK, Address
from apps.calculation.language.parameters import Number
from apps.common.digests import digest
from apps.common.form_pages import form_page, posted
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..book import Book
from ..progress import period_context
from ..reading_forms import ReadingsForm
from ..services.values import save_months


@project_view(Permission.READ, post=Permission.ENTER_DATA)
def readings(request: HttpRequest, member: Member, number: int, address: str) -> HttpResponse:
    book = Book(member.project)
    period, at = book.period(number), Address.parse(address)
    draft = book.result(period)
    rows = {each[:2] for each in draft.entered}
    parameter = book.methodology.find(at) if not at.row or at[:2] in rows else None
    if not (isinstance(parameter, Number) and parameter.is_cumulative):
        raise Http404
    entry = draft.entered.get(at, BLANK)
    form = ReadingsForm(posted(request), number=parameter, span=period.span, entry=entry)

    def save() -> str:
        seen = request.POST.get("seen", "")
        save_months(by=member, number=number, address=at, months=form.months, seen=seen)
        messages.success(request, _("Saved."))
        return request.path

    statement = book.statement(period)
    is_waiting = form.is_bound and not form.is_valid()
    section = next(
        each for each in book.methodology.monitored if any(p.key == at.key for p in each.parameters)
    )
    context = {
        **period_context(book, period, member),
        "name": book.methodology.name_of(at, draft.context),
        "value": statement.named_values().get(address, ("", None))[1],
        "checks": [
            check for check in statement.checks if check.address == address and entry.months
        ],
        "section": section,
        # After a conflict has been shown, saving again replaces what is stored now.
        "seen": request.POST.get("seen") if is_waiting else digest(entry.months),
    }
    return form_page(request, form, save, "monitoring/records/readings.html", **context)
