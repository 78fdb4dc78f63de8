from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from apps.calculation.language.entries import Address
from apps.common.form_pages import form_page, posted
from apps.monitoring.book import Book
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..checklist import subjects
from ..forms import FindingForm, ResponseForm
from ..misstatements import effect_of, materiality, withdrawn_among
from ..models import Finding, Response, design_versions_of
from ..services import findings as services
from ..services.independence import may_verify
from .context import findings_for, review_context, version_or_404


@project_view(Permission.READ)
def findings(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    latest = version_or_404(book, number)
    weighed = materiality(latest)
    context = {
        **review_context(book, latest, member),
        "rows": [(each, weighed.uncorrected.get(each)) for each in findings_for(latest.period)],
        "materiality": weighed,
    }
    return render(request, "verification/findings.html", context)


@project_view(Permission.VERIFY)
def new_finding(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    book = Book(member.project)
    shown = version_or_404(book, number, version)
    address, named = request.GET.get("about", ""), subjects(shown.snapshot.statement)
    if address and address not in named:
        raise Http404
    form = FindingForm(posted(request), methodology=book.methodology, address=address)

    def act() -> str:
        raised = services.raise_finding(
            by=member, version=shown, address=address, **form.cleaned_data
        )
        return raised.get_absolute_url()

    name, value = named.get(address, ("", None))
    context = {**review_context(book, shown, member), "name": name, "value": value}
    return form_page(request, form, act, "verification/new_finding.html", **context)


@project_view(Permission.READ, post=Permission.RESPOND)
def finding(request: HttpRequest, member: Member, finding_id: int) -> HttpResponse:
    found = get_object_or_404(Finding, pk=finding_id)
    form = ResponseForm(posted(request), request.FILES or None)

    def act() -> str:
        services.respond(by=member, finding=found, **form.cleaned_data)
        return request.path

    book = Book(member.project)
    if found.design:
        crediting = found.design.crediting_period
        frame = {
            "frame": "design/base.html",
            "member": member,
            "crediting": crediting,
            "version": design_versions_of(crediting).last(),
            "is_verifier": may_verify(member, None),
        }
    else:
        assert found.period is not None
        frame = review_context(book, version_or_404(book, found.period.number), member)
    is_withdrawn = bool(withdrawn_among([found], timezone.now()))
    latest: Any = frame["version"]
    answer, raised_on = found.correct_answer, found.raised_on.snapshot.statement
    context = {
        **frame,
        "finding": found,
        "responses": Response.objects.filter(finding=found).select_related("by", "attachment"),
        "value": subjects(raised_on).get(found.address, ("", None))[1],
        "value_now": subjects(latest.snapshot.statement).get(found.address, ("", None))[1],
        "correct_answer": answer is not None
        and book.methodology.parameter_at(Address.parse(found.address)).show(answer),
        "is_withdrawn": is_withdrawn,
        "can_withdraw": frame["is_verifier"] and found.correct is not None and not is_withdrawn,
        "effect": effect_of(found, raised_on),
    }
    return form_page(request, form, act, "verification/finding.html", **context)
