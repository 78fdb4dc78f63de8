from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.common.form_pages import is_htmx
from apps.monitoring.book import Book
from apps.monitoring.edition_notice import edition_notice
from apps.monitoring.progress import period_context
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.models import Version


def _context(
    member: Member, number: int, version: int | None, *, is_step: bool = False
) -> dict[str, Any]:
    book = Book(member.project)
    period = book.period(number)
    context = period_context(book, period, member)
    if version is None:
        return {
            **context,
            "stated": book.statement(period) if is_step else book.explained_statement(period),
            "steps_url": period.url("results"),
        }
    shown = get_object_or_404(Version, period=period, number=version)
    return {
        **context,
        "edition_notice": edition_notice(book, period, shown.snapshot),
        "version": shown,
        "stated": shown.snapshot.statement,
        "steps_url": period.url("version_results", version),
    }


@project_view(Permission.READ)
def results(
    request: HttpRequest, member: Member, number: int, version: int | None = None
) -> HttpResponse:
    return render(request, "reports/results.html", _context(member, number, version))


@project_view(Permission.READ)
def step(
    request: HttpRequest, member: Member, number: int, key: str, version: int | None = None
) -> HttpResponse:
    context = _context(member, number, version, is_step=True)
    found = context["stated"].steps.get(key)
    if found is None:
        raise Http404
    template = "reports/working.html" if is_htmx(request) else "reports/step.html"
    return render(request, template, {**context, "step": found})
