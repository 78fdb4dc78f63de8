from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from apps.calculation.language.dates import DAY
from apps.common.form_pages import form_page, posted
from apps.monitoring.book import Book
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from .. import services
from ..forms import RenewalForm


@project_view(Permission.MANAGE)
def renew(request: HttpRequest, member: Member) -> HttpResponse:
    book = Book(member.project)
    last, design = book.crediting_periods[-1], book.methodology.design
    form = RenewalForm(
        posted(request), initial={"after": last.number}, methodology=book.methodology
    )

    def add() -> str:
        after, years = form.cleaned_data["after"], form.cleaned_data["years"]
        renewal = services.renew(by=member, after=after, years=years, reviews=form.reviews)
        text = _("The last design is carried over. Confirm or change its fixed values.")
        messages.success(request, text)
        return renewal.get_absolute_url()

    in_use = book.design_statement(last).relevant
    reviewed = {each.key for each in design.reviewed}
    logged = [
        (period, [book.statement(period).named_values()[each.key][1] for each in design.logged])
        for period in (book.periods_of(last) if design.logged else ())
    ]
    context = {
        "member": member,
        "start": last.end + DAY,
        "in_use": [each.value for each in in_use if each.key in reviewed],
        "logged_parameters": design.logged,
        "logged": [row for row in logged if any(each.origin == "entered" for each in row[1])],
    }
    return form_page(request, form, add, "design/renew.html", **context)
