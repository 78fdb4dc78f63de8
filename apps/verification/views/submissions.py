from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from apps.common.form_pages import form_page, posted
from apps.monitoring.book import Book
from apps.monitoring.changes import list_changes
from apps.monitoring.progress import period_context
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..forms import SubmitForm
from ..models import versions_of
from ..services import submissions
from .context import findings_for, review_context, version_or_404


@project_view(Permission.ENTER_DATA)
def submit(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    if period.is_frozen:
        return redirect(period.url("review"))
    statement = statement_for_submission(number)
    form = SubmitForm(
        posted(request),
        statement=statement,
        shown=book.statement(period),
        is_first=not versions_of(period).exists(),
    )

    def act() -> str:
        submissions.explain(by=member, number=number, explanations=form.explanations)
        if "later" in request.POST:
            messages.success(request, _("The explanations are saved."))
            return request.path
        reason, seen = form.cleaned_data.get("reason", ""), request.POST.get("seen", "")
        version = submissions.submit(by=member, number=number, reason=reason, seen=seen)
        messages.success(request, _("%s is submitted to the verifier.") % version)
        return version.get_absolute_url()

    context = {
        **period_context(book, period, member),
        "obstacles": submissions.obstacles_to_submitting(book, period),
        "changes": statement.changes
        and list_changes(book, period, book.statement(period), book.inputs),
        "seen": submissions.draft_digest(statement),
        "findings": findings_for(period).filter(is_open=True),
    }
    return form_page(request, form, act, "verification/submit.html", **context)


@project_view(Permission.ENTER_DATA)
def recall(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    book = Book(member.project)
    found = version_or_404(book, number, version)

    def act() -> str:
        submissions.recall(by=member, version=found)
        messages.success(request, _("The period is a draft again."))
        return found.period.get_absolute_url()

    context = review_context(book, found, member)
    return form_page(
        request, forms.Form(posted(request)), act, "verification/recall.html", **context
    )
