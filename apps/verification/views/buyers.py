from http import HTTPStatus

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_scopes import scope

from apps.accounts import kept_links
from apps.common.digests import token_hash
from apps.common.form_pages import posted, refusals_shown_in
from apps.common.methodology_context import methodology_context
from apps.monitoring.access import DataRequest, data_view, numbered
from apps.monitoring.models import MonitoringPeriod
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..confirmations import standings, version_asked_about
from ..forms import AskBuyerForm, ConfirmationForm, LetterForm
from ..services import buyers as services
from .context import review_context, version_or_404


@data_view(Permission.READ)
def buyers(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    latest = version_or_404(period)
    later = latest.is_decided and period.confirmations.filter(at__gt=latest.decision.at)
    context = review_context(request, latest) | {"standings": standings(latest), "later": later}
    context["kept_links"] = kept_links.kept(request)
    return render(request, "verification/buyers.html", context)


@data_view(Permission.VERIFY)
@never_cache
def ask(request: DataRequest, period: MonitoringPeriod, version: int, buyer: int) -> HttpResponse:
    shown, form = version_or_404(period, version), AskBuyerForm(posted(request))
    asked = numbered(shown.snapshot.statement.buyers, buyer)
    context = review_context(request, shown) | {"buyer": asked, "form": form}
    if form.is_valid():
        here = request.build_absolute_uri("/")[:-1]
        site = settings.SITE_URL if settings.HAS_MAIL_SERVER else here
        with refusals_shown_in(form):
            url, _is_mailed = services.ask_buyer(
                by=request.member, version=shown, buyer=asked, site=site, **form.cleaned_data
            )
            kept_links.keep(request, token_hash(url.split("/")[-2]), url)
            return redirect(f"{request.path}?link")
    if live := next(one.link for one in standings(shown) if one.buyer == asked):
        context["is_mailed"] = bool(live.email and settings.HAS_MAIL_SERVER)
        context["link"] = kept_links.kept(request).get(live.token_hash)
    context |= {"live": live, "days": services.LINK_DAYS, "shows_link": "link" in request.GET}
    return render(request, "verification/ask_buyer.html", context)


@data_view(Permission.VERIFY)
def letter(
    request: DataRequest, period: MonitoringPeriod, version: int, buyer: int
) -> HttpResponse:
    shown = version_or_404(period, version)
    writer = numbered(shown.snapshot.statement.buyers, buyer)
    form = LetterForm(posted(request), request.FILES or None, methodology=request.data.methodology)
    if form.is_valid():
        with refusals_shown_in(form):
            answer = form.cleaned_data
            services.file_letter(by=request.member, version=shown, buyer=writer, **answer)
            return redirect(period.url("buyers"))
    context = review_context(request, shown) | {"form": form, "buyer": writer}
    return render(request, "verification/letter.html", context)


@login_not_required
@never_cache
def confirm(request: HttpRequest, token: str) -> HttpResponse:
    link = services.live_link(token)
    if link is None:
        return render(request, "verification/confirm_gone.html", status=HTTPStatus.NOT_FOUND)
    with scope(project=link.project_id):
        if request.user.is_authenticated and Member.objects.filter(user=request.user).exists():
            raise PermissionDenied(_("You are in this project, so you cannot answer for a buyer."))
        stated, methodology = version_asked_about(link).snapshot.statement, link.project.methodology
    initial = {"litres": link.litres}
    form = ConfirmationForm(posted(request), initial=initial, methodology=methodology)
    context = {"link": link, "stated": stated, "form": form, **methodology_context(methodology)}
    if form.is_valid():
        with refusals_shown_in(form):
            answer = services.confirm(link=link, **form.cleaned_data)
            return render(request, "verification/confirm_done.html", {**context, "answer": answer})
    return render(request, "verification/confirm.html", context)
