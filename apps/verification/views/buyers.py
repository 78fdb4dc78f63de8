from http import HTTPStatus

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_scopes import scope

from apps.calculation.engine.sales import Buyer
from apps.common.form_pages import form_page, posted
from apps.monitoring.book import Book
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..forms import AskBuyerForm, ConfirmationForm, LetterForm
from ..models import Confirmation, Version
from ..services import buyers as services
from .context import review_context, version_or_404


@project_view(Permission.READ)
def buyers(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    latest = version_or_404(book, number)
    decision = getattr(latest, "decision", None)
    context = {
        **review_context(book, latest, member),
        "standings": services.standings(latest),
        "later": decision and Confirmation.objects.filter(period=latest.period, at__gt=decision.at),
    }
    return render(request, "verification/buyers.html", context)


def _buyer(version: Version, position: int) -> Buyer:
    statement = version.snapshot.statement
    if not 1 <= position <= len(statement.buyers):
        raise Http404
    return statement.buyers[position - 1]


@project_view(Permission.VERIFY)
@never_cache
def ask(
    request: HttpRequest, member: Member, number: int, version: int, buyer: int
) -> HttpResponse:
    book = Book(member.project)
    shown = version_or_404(book, number, version)
    form = AskBuyerForm(posted(request))
    context = {**review_context(book, shown, member), "buyer": _buyer(shown, buyer), "form": form}
    if form.is_valid():
        site = (
            settings.SITE_URL if settings.HAS_MAIL_SERVER else request.build_absolute_uri("/")[:-1]
        )
        try:
            context["link"], context["is_mailed"] = services.ask_buyer(
                by=member, version=shown, buyer=context["buyer"], site=site, **form.cleaned_data
            )
        except ValidationError as refusal:
            form.add_error(None, refusal)
    return render(request, "verification/ask_buyer.html", {**context, "days": services.LINK_DAYS})


@project_view(Permission.VERIFY)
def letter(
    request: HttpRequest, member: Member, number: int, version: int, buyer: int
) -> HttpResponse:
    book = Book(member.project)
    shown = version_or_404(book, number, version)
    found, form = _buyer(shown, buyer), LetterForm(posted(request), request.FILES or None)

    def act() -> str:
        services.file_letter(by=member, version=shown, buyer=found, **form.cleaned_data)
        return shown.period.url("buyers")

    context = review_context(book, shown, member)
    return form_page(request, form, act, "verification/letter.html", buyer=found, **context)


@login_not_required
@never_cache
def confirm(request: HttpRequest, token: str) -> HttpResponse:
    link = services.live_link(token)
    if link is None:
        return render(request, "verification/confirm_gone.html", status=HTTPStatus.NOT_FOUND)
    with scope(project=link.project_id):
        if request.user.is_authenticated and Member.objects.filter(user=request.user).exists():
            raise PermissionDenied(_("You are in this project, so you cannot answer for a buyer."))
        stated = services.version_asked_about(link).snapshot.statement
    form = ConfirmationForm(posted(request), initial={"litres": link.litres})
    if form.is_valid():
        try:
            answer = services.confirm(link=link, **form.cleaned_data)
        except ValidationError as refusal:
            form.add_error(None, refusal)
        else:
            return render(request, "verification/confirm_done.html", {"answer": answer})
    return render(
        request, "verification/confirm.html", {"link": link, "stated": stated, "form": form}
    )
