from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.common.form_pages import form_page, posted
from apps.monitoring.book import Book
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from .. import comparison
from ..checklist import checklist
from ..forms import OpinionForm, ReasonForm
from ..misstatements import materiality
from ..models import versions_of
from ..services import decisions
from ..services.marks import marks_of
from ..services.submissions import can_be_recalled
from .context import review_context, version_or_404


@project_view(Permission.READ)
def versions(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    latest = version_or_404(book, number)
    everything = versions_of(latest.period).select_related(
        "by", "snapshot", "decision__by", "reopening__by"
    )
    context = {
        **review_context(book, latest, member),
        "versions": everything.defer("snapshot__statement_json", "snapshot__project_file_gzip"),
        "can_recall": member.may(Permission.ENTER_DATA) and can_be_recalled(latest),
    }
    return render(request, "verification/versions.html", context)


@project_view(Permission.READ)
def compare(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    latest = version_or_404(book, number)
    numbers = {str(each): each for each in range(1, latest.number + 1)}
    old = version_or_404(
        book, number, numbers.get(request.GET.get("from", ""), max(latest.number - 1, 1))
    )
    new = version_or_404(book, number, numbers.get(request.GET.get("to", ""), latest.number))
    pair = (old.snapshot.statement, new.snapshot.statement)
    context = {
        **review_context(book, latest, member),
        "numbers": numbers.values(),
        "old": old,
        "new": new,
        "changes": comparison.changed_figures(*pair),
        "values": list(comparison.changed_values(*pair)),
        "texts": list(comparison.changed_texts(*pair)),
    }
    return render(request, "verification/compare.html", context)


@project_view(Permission.VERIFY)
def decide(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    book = Book(member.project)
    shown = version_or_404(book, number, version)
    statement, form = shown.snapshot.statement, OpinionForm(posted(request))

    def act() -> str:
        messages.success(
            request, f"{decisions.decide(by=member, version=shown, **form.cleaned_data)}."
        )
        return shown.period.url("versions")

    ticks = marks_of(shown, member.user)
    context = {
        **review_context(book, shown, member),
        "obstacles": decisions.obstacles_to_a_positive_opinion(book, shown),
        "is_its_turn": not decisions.obstacles_to_any_opinion(book, shown.period),
        "unchecked": sum(item.value.address not in ticks for item in checklist(statement)),
        "materiality": materiality(shown),
        "unsettled_gaps": decisions.unsettled_gaps(shown),
    }
    return form_page(request, form, act, "verification/decide.html", **context)


@project_view(Permission.REOPEN)
def reopen(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    book = Book(member.project)
    shown, form = version_or_404(book, number, version), ReasonForm(posted(request))

    def act() -> str:
        decisions.reopen(by=member, version=shown, **form.cleaned_data)
        messages.success(request, _("The period is reopened."))
        return member.project.get_absolute_url()

    return form_page(
        request, form, act, "verification/reopen.html", **review_context(book, shown, member)
    )
