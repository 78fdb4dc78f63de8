from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.audit.descriptions import describe
from apps.audit.models import LogEntry
from apps.calculation.language.entries import Address
from apps.calculation.schemes.credits.ledger import expected_annual_reductions
from apps.common.form_pages import form_page, posted
from apps.monitoring.book import Book
from apps.monitoring.entry.responses import blank_row, check_unsaved, show_or_save
from apps.monitoring.evidence_forms import AttachForm
from apps.monitoring.models.values import topic
from apps.projects.access import project_view
from apps.projects.locks import lock_on
from apps.projects.models import Member
from apps.projects.roles import Permission

from .. import services
from ..contents import estimate_table, stages
from ..entry_pages import DesignPage
from .context import design_context


@project_view(Permission.READ)
def overview(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    context = design_context(Book(member.project), number, member)
    rows = zip(context["progress"].assessment, stages(context["statement"]), strict=True)
    return render(request, "design/overview.html", {**context, "rows": list(rows)})


@project_view(Permission.READ, post=Permission.MANAGE)
def design_page(request: HttpRequest, member: Member, number: int, slug: str) -> HttpResponse:
    page = DesignPage(Book(member.project), number, slug)
    return show_or_save(request, member, page, "design/page.html")


@project_view(Permission.MANAGE)
@require_POST
def check_page(request: HttpRequest, member: Member, number: int, slug: str) -> HttpResponse:
    return check_unsaved(request, member, DesignPage(Book(member.project), number, slug))


@project_view(Permission.MANAGE)
def new_row(request: HttpRequest, member: Member, number: int, slug: str, key: str) -> HttpResponse:
    return blank_row(request, DesignPage(Book(member.project), number, slug), key)


@project_view(Permission.READ, post=Permission.MANAGE)
def value(request: HttpRequest, member: Member, number: int, address: str) -> HttpResponse:
    book = Book(member.project)
    context, at = design_context(book, number, member), Address.parse(address)
    statement = context["statement"]
    if address not in (named := statement.named_values()):
        raise Http404
    files, is_detaching = statement.evidence_for(address), "detach" in request.POST
    form = forms.Form({}) if is_detaching else AttachForm(posted(request), request.FILES or None)

    def change() -> str:
        for file in (each for each in files if str(each.id) == request.POST.get("detach")):
            services.detach(by=member, number=number, evidence_id=file.id, address=at)
        if not is_detaching:
            services.attach(by=member, number=number, address=at, **form.cleaned_data)
        return request.path

    owner = book.owner_of(at.key, context["crediting"])
    lock = lock_on(book.holder_of(owner)) if context["editable"] else ""
    history = LogEntry.objects.filter(topic__startswith=topic(owner, at))
    context |= {
        **({"editable": False, "lock": lock} if lock else {}),
        "frame": "design/base.html",
        "name": named[address][0],
        "value": named[address][1],
        "files": files,
        "back": next((p for p in context["progress"].pages if at.key in p.keys), None),
        "history": [describe(entry) for entry in history.reverse()[:200]],
    }
    return form_page(request, form, change, "monitoring/value_page.html", **context)


@project_view(Permission.READ, post=Permission.MANAGE)
def estimate(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    context = design_context(Book(member.project), number, member)
    statement = context["statement"]

    def adopt() -> str:
        services.adopt_estimate(by=member, number=number)
        messages.success(request, _("Monitoring periods are now compared with this estimate."))
        return request.path

    context |= {
        "table": estimate_table(statement),
        "compared_with": statement.named_values()[expected_annual_reductions.key][1].number,
    }
    return form_page(request, forms.Form(posted(request)), adopt, "design/estimate.html", **context)
