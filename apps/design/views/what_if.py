from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.calculation.analysis.what_if import suppose
from apps.calculation.statement.build import build_statement
from apps.common.form_pages import posted
from apps.monitoring.book import Book
from apps.monitoring.progress import period_context
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.comparison import changed_figures

from ..forms import WhatIfForm


@project_view(Permission.READ)
def what_if(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    statement = book.statement(period)
    form = WhatIfForm(posted(request), statement=statement, methodology=book.methodology)
    context = {**period_context(book, period, member), "form": form}
    if form.is_valid() and form.changes and statement.figures.creditable is not None:
        context["tried"] = tried = build_statement(suppose(statement, form.changes))
        if not tried.problems:
            context["changes"] = changed_figures(statement, tried)
    return render(request, "design/what_if.html", context)
