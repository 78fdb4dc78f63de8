from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_POST

from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..book import Book
from ..entry.pages import FixedPage, PeriodPage
from ..entry.responses import blank_row, check_unsaved, show_or_save


@project_view(Permission.READ, post=Permission.ENTER_DATA)
def section(request: HttpRequest, member: Member, number: int, slug: str) -> HttpResponse:
    page = PeriodPage(Book(member.project), number, slug)
    return show_or_save(request, member, page, "monitoring/section.html")


@project_view(Permission.READ, post=Permission.MANAGE)
def fixed(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    page = FixedPage(Book(member.project), number)
    return show_or_save(request, member, page, "monitoring/fixed.html")


@project_view(Permission.ENTER_DATA)
@require_POST
def check_section(request: HttpRequest, member: Member, number: int, slug: str) -> HttpResponse:
    return check_unsaved(request, member, PeriodPage(Book(member.project), number, slug))


@project_view(Permission.MANAGE)
@require_POST
def check_fixed(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    return check_unsaved(request, member, FixedPage(Book(member.project), number))


@project_view(Permission.ENTER_DATA)
def new_row(request: HttpRequest, member: Member, number: int, slug: str, key: str) -> HttpResponse:
    return blank_row(request, PeriodPage(Book(member.project), number, slug), key)
