"""The verifier's queue, and the page on which a version's values are checked."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.calculation.statement.schema import StatedFile, Statement
from apps.calculation.statement.values import StatedCheck, StatedValue
from apps.common.form_pages import form_page, is_htmx, posted
from apps.monitoring.book import Book
from apps.monitoring.progress import period_context
from apps.monitoring.snapshots import changes_in
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..checklist import checklist
from ..comparison import narrative
from ..forms import PrivateNoteForm
from ..misstatements import materiality
from ..models import Finding, Mark, PrivateNote, versions_of
from ..services import marks
from ..services.reviews import begin_review, save_private_note
from ..shared_invoices import shared_invoices
from .context import findings_for, review_context, version_or_404


@project_view(Permission.READ)
def review(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    if latest := versions_of(period).last():
        return redirect(latest if period.is_frozen else period.url("versions"))
    context = {**period_context(book, period, member), "findings": findings_for(period)}
    return render(request, "verification/unsubmitted.html", context)


class Line(NamedTuple):
    section: str
    name: str
    value: StatedValue
    files: list[StatedFile]
    remarks: list[tuple[StatedCheck, str]]
    findings: list[Finding]
    mark: Mark | None
    edited: int  # in the records that the value comes from


def _lines(statement: Statement, ticks: dict[str, Mark], findings: list[Finding]) -> Iterator[Line]:
    for section, name, value in checklist(statement):
        remarks = [
            (check, statement.explanation_of(check))
            for check in statement.remarks_on(value.address)
        ]
        yield Line(
            section=section,
            name=name,
            value=value,
            files=statement.evidence_for(value.address),
            remarks=remarks,
            findings=[each for each in findings if each.address == value.address],
            mark=ticks.get(value.address),
            edited=statement.edits_behind(value),
        )


def _progress(statement: Statement, ticks: dict[str, Mark]) -> dict[str, int]:
    addresses = {item.value.address for item in checklist(statement)}
    return {"checked": len(addresses & ticks.keys()), "total": len(addresses)}


@project_view(Permission.READ, post=Permission.VERIFY)
def version(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    book = Book(member.project)
    shown = version_or_404(book, number, version)
    statement = shown.snapshot.statement
    ticks = marks.marks_of(shown, member.user if member.may(Permission.VERIFY) else None)
    findings = list(findings_for(shown.period))
    own = [each for each in findings if each.period_id == shown.period_id]
    note = PrivateNote.objects.filter(period=shown.period, author=member.user).first()
    form = PrivateNoteForm(posted(request), initial={"text": note.text if note else ""})

    def act() -> str:
        if "begin" in request.POST:
            begin_review(by=member, version=shown)
        else:
            save_private_note(by=member, version=shown, text=form.cleaned_data["text"])
            messages.success(request, _("Your notes are saved."))
        return request.path

    lines = groupby(_lines(statement, ticks, own), lambda line: line.section)
    context = {
        **review_context(book, shown, member),
        "is_current": shown.snapshot_id == shown.period.snapshot_id,
        "groups": [(section, list(group)) for section, group in lines],
        "changes": changes_in(book, book.period(number), shown.snapshot),
        "left_over": {f: t for f, t in materiality(shown).uncorrected.items() if f not in own},
        "shared_invoices": shared_invoices(member, shown),
        "instruments": statement.named_instruments(),
        "notes": narrative(statement),
        "handed_on": [each for each in findings if each not in own],
        "progress": _progress(statement, ticks),
    }
    return form_page(request, form, act, "verification/version.html", **context)


@project_view(Permission.VERIFY)
@require_POST
def mark(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    shown = version_or_404(Book(member.project), number, version)
    address, checked = request.POST.get("address", ""), "checked" in request.POST
    try:
        marks.set_mark(by=member, version=shown, address=address, checked=checked)
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
        if is_htmx(request):
            return HttpResponse(headers={"HX-Refresh": "true"})
    if not is_htmx(request):
        return redirect(shown)
    progress = _progress(shown.snapshot.statement, marks.marks_of(shown, member.user))
    return render(request, "verification/progress.html", {"progress": progress, "swap": True})
