from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.calculation.language.entries import Address
from apps.calculation.schemes.credits.estimate import expected_annual_reductions
from apps.common.form_pages import posted, refusals_shown_in
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.entry.responses import blank_row, check_unsaved, show_or_save
from apps.monitoring.views.evidence import value_page
from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission

from .. import services
from ..contents import estimate_table, stages
from ..entry_pages import DesignPage
from .context import design_context


@data_view(Permission.READ)
def overview(request: DataRequest, crediting: CreditingPeriod) -> HttpResponse:
    context = design_context(request, crediting)
    rows = zip(context["progress"].assessment, stages(context["statement"]), strict=True)
    return render(request, "design/overview.html", {**context, "rows": list(rows)})


@data_view(Permission.READ, post=Permission.MANAGE)
def design_page(request: DataRequest, crediting: CreditingPeriod, slug: str) -> HttpResponse:
    return show_or_save(request, DesignPage(request.results, crediting, slug), "design/page.html")


@data_view(Permission.MANAGE)
@require_POST
def check_page(request: DataRequest, crediting: CreditingPeriod, slug: str) -> HttpResponse:
    return check_unsaved(request, DesignPage(request.results, crediting, slug))


@data_view(Permission.MANAGE)
def new_row(request: DataRequest, crediting: CreditingPeriod, slug: str, key: str) -> HttpResponse:
    return blank_row(request, DesignPage(request.results, crediting, slug), key)


@data_view(Permission.READ, post=Permission.MANAGE)
def value(request: DataRequest, crediting: CreditingPeriod, address: str) -> HttpResponse:
    context, key = design_context(request, crediting), Address.parse(address).key
    context["back"] = next((page for page in context["progress"].pages if key in page.keys), None)
    return value_page(request, crediting, address, context)


@data_view(Permission.READ, post=Permission.MANAGE)
def estimate(request: DataRequest, crediting: CreditingPeriod) -> HttpResponse:
    context, form = design_context(request, crediting), forms.Form(posted(request))
    if form.is_valid():
        with refusals_shown_in(form):
            services.adopt_estimate(by=request.member, crediting=crediting)
            messages.success(request, _("Monitoring periods are now compared with this estimate."))
            return redirect(request.path)
    _name, expected = context["statement"].named_values()[expected_annual_reductions.key]
    context |= {"form": form, "table": estimate_table(context["statement"])}
    return render(request, "design/estimate.html", {**context, "compared_with": expected.number})
