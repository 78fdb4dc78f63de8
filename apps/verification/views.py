from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.monitoring.book import Book
from apps.monitoring.freezing import take_snapshot
from apps.monitoring.progress import period_context
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.pages import form_page, posted
from apps.projects.roles import Permission

from . import deciding, submitting
from .forms import DecisionForm, SubmitForm
from .models import Version, versions_of


@project_view(Permission.ENTER_DATA)
def submit(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    if period.is_frozen:
        return redirect(period.url("review"))
    form = SubmitForm(posted(request))

    def act() -> str:
        version = submitting.submit(by=member, number=number, seen=form.cleaned_data["seen"])
        messages.success(request, _("%s is submitted to the verifier.") % version)
        return period.url("review")

    context = {
        **period_context(book, period, member),
        "obstacles": submitting.obstacles_to_submitting(book, period),
        "seen": take_snapshot(number).fingerprint,
    }
    return form_page(request, form, act, "verification/submit.html", **context)


@project_view(Permission.READ)
def review(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    if latest := versions_of(period).last():
        return redirect(period.url("version", latest.number))
    return render(request, "verification/unsubmitted.html", period_context(book, period, member))


@project_view(Permission.READ, post=Permission.VERIFY)
def version(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    shown = get_object_or_404(Version, period=period, number=version)
    form = DecisionForm(posted(request))

    def act() -> str:
        deciding.decide(by=member, version=shown, **form.cleaned_data)
        return request.path

    context = {
        **period_context(book, period, member),
        "version": shown,
        "stated": shown.snapshot.statement,
        "versions": versions_of(period).select_related("submitted_by", "decision__decided_by"),
        "obstacles": deciding.obstacles_to_accepting(book, shown),
    }
    return form_page(request, form, act, "verification/version.html", **context)
