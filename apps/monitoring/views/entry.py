from django.http import HttpResponse
from django.views.decorators.http import require_POST

from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission

from ..access import DataRequest, data_view
from ..entry.pages import FixedPage, PeriodPage
from ..entry.responses import blank_row, check_unsaved, show_or_save
from ..models import MonitoringPeriod


@data_view(Permission.READ, post=Permission.ENTER_DATA)
def section(request: DataRequest, period: MonitoringPeriod, slug: str) -> HttpResponse:
    page = PeriodPage(request.results, period, slug)
    return show_or_save(request, page, "monitoring/section.html")


@data_view(Permission.READ, post=Permission.MANAGE)
def fixed(request: DataRequest, crediting: CreditingPeriod) -> HttpResponse:
    return show_or_save(request, FixedPage(request.results, crediting), "monitoring/fixed.html")


@data_view(Permission.ENTER_DATA)
@require_POST
def check_section(request: DataRequest, period: MonitoringPeriod, slug: str) -> HttpResponse:
    return check_unsaved(request, PeriodPage(request.results, period, slug))


@data_view(Permission.MANAGE)
@require_POST
def check_fixed(request: DataRequest, crediting: CreditingPeriod) -> HttpResponse:
    return check_unsaved(request, FixedPage(request.results, crediting))


@data_view(Permission.ENTER_DATA)
def new_row(request: DataRequest, period: MonitoringPeriod, slug: str, key: str) -> HttpResponse:
    return blank_row(request, PeriodPage(request.results, period, slug), key)
