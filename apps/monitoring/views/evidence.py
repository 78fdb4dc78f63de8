from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.clickjacking import xframe_options_sameorigin

from apps.audit.descriptions import describe
from apps.audit.models import LogEntry
from apps.calculation.language.entries import Address
from apps.calculation.language.parameters import Number
from apps.common.form_pages import form_page, posted
from apps.projects.access import project_view
from apps.projects.locks import lock_on
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..book import Book
from ..evidence_forms import AttachForm, AttachToSeveralForm
from ..models import Evidence, SnapshotFile
from ..models.values import topic
from ..progress import period_context
from ..services import evidence as services


@project_view(Permission.READ, post=Permission.ENTER_DATA)
def evidence(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    form = AttachToSeveralForm(
        posted(request), request.FILES or None, statement=book.statement(period)
    )

    def attach() -> str:
        services.attach(by=member, number=number, **form.cleaned_data)
        messages.success(request, _("The evidence is attached."))
        return request.path

    context = period_context(book, period, member)
    context["locked"] = book.locked_keys(period)
    ticked = request.POST.getlist("addresses")
    return form_page(request, form, attach, "monitoring/evidence.html", ticked=ticked, **context)


@project_view(Permission.READ, post=Permission.ENTER_DATA)
def value(request: HttpRequest, member: Member, number: int, address: str) -> HttpResponse:
    """One value with its evidence beside it, and its history."""
    book = Book(member.project)
    period, at = book.period(number), Address.parse(address)
    statement = book.statement(period)
    if address not in (named := statement.named_values()):
        raise Http404
    is_detaching = "detach" in request.POST
    form = forms.Form({}) if is_detaching else AttachForm(posted(request), request.FILES or None)

    def change() -> str:
        if is_detaching:
            for file in statement.evidence_for(address):
                if str(file.id) == request.POST["detach"]:
                    cited = get_object_or_404(Evidence, pk=file.id)
                    services.detach(by=member, number=number, evidence=cited, address=at)
        else:
            services.attach(by=member, number=number, addresses=[at], **form.cleaned_data)
        return request.path

    parameter = book.methodology.parameter_at(at)
    owner = book.owner_of(at.key, period)
    lock = "" if period.is_frozen else lock_on(book.holder_of(owner))
    history = LogEntry.objects.filter(topic__startswith=topic(owner, at))
    context = {
        **period_context(book, period, member),
        **({"editable": False, "lock": lock} if lock else {}),
        "name": named[address][0],
        "value": named[address][1],
        "files": statement.evidence_for(address),
        "takes_readings": isinstance(parameter, Number) and parameter.is_cumulative,
        "history": [describe(entry) for entry in history.reverse()[:200]],
    }
    return form_page(request, form, change, "monitoring/value_page.html", **context)


@project_view(Permission.READ)
@xframe_options_sameorigin
def evidence_file(request: HttpRequest, member: Member, evidence_id: int) -> FileResponse:
    found = get_object_or_404(Evidence, pk=evidence_id)
    response = FileResponse(
        found.file.open(),
        filename=found.name,
        as_attachment=not found.media_type or "download" in request.GET,
        content_type=found.media_type or "application/octet-stream",
    )
    # A browser's PDF viewer does not start in a sandbox; it is kept apart from the site anyway.
    sandbox = "" if found.media_type == "application/pdf" else "; sandbox"
    response["Content-Security-Policy"] = f"default-src 'none'; frame-ancestors 'self'{sandbox}"
    response["Cache-Control"] = "private, no-cache"
    return response


@project_view(Permission.READ)
def preview(request: HttpRequest, member: Member, evidence_id: int) -> HttpResponse:
    context = {"member": member, "file": get_object_or_404(Evidence, pk=evidence_id)}
    return render(request, "monitoring/preview.html", context)


@project_view(Permission.READ)
def files(request: HttpRequest, member: Member) -> HttpResponse:
    frozen = set(SnapshotFile.objects.values_list("evidence", flat=True))
    context = {"member": member, "files": Evidence.objects.all(), "frozen": frozen}
    return render(request, "monitoring/files.html", context)


@project_view(Permission.ENTER_DATA)
def remove_file(request: HttpRequest, member: Member, evidence_id: int) -> HttpResponse:
    found = get_object_or_404(Evidence, pk=evidence_id)

    def remove() -> str:
        services.remove_file(by=member, evidence=found)
        return reverse("files", args=[member.project_id])

    context = {
        "member": member,
        "object": found,
        "cancel": reverse("files", args=[member.project_id]),
    }
    return form_page(
        request, forms.Form(posted(request)), remove, "monitoring/delete.html", **context
    )
