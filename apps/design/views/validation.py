from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from apps.common.form_pages import form_page, posted
from apps.monitoring.book import Book
from apps.monitoring.snapshots import design_for_submission
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.comparison import changed_texts, changed_values
from apps.verification.forms import DecisionForm, FindingForm, ReasonForm
from apps.verification.models import design_versions_of
from apps.verification.services import validation as services
from apps.verification.services.findings import raise_finding
from apps.verification.services.independence import may_verify
from apps.verification.services.submissions import draft_digest

from ..contents import answered, estimate_table, other_values
from ..forms import SubmitDesignForm
from .context import design_context


@project_view(Permission.READ, post=Permission.MANAGE)
def validation(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    """The versions so far, with the form that submits the next one or starts a revision."""
    context = design_context(Book(member.project), number, member)
    crediting = context["crediting"]
    versions = list(design_versions_of(crediting).reverse())
    # By what was posted, so that a second click on Submit cannot be taken for a recall.
    is_revising = "seen" not in request.POST if request.POST else crediting.is_locked
    form: ReasonForm | SubmitDesignForm = ReasonForm(posted(request))
    if not is_revising:
        data = request.POST.copy() if request.POST else None
        seen = draft_digest(design_for_submission(number))
        form = SubmitDesignForm(data, initial={"seen": seen}, is_first=not versions)

    def act() -> str:
        if is_revising:
            services.revise_design(by=member, number=number, **form.cleaned_data)
            messages.success(request, _("The design can be changed. Then submit it again."))
            return str(crediting.url("design"))
        form.data["seen"] = seen  # type: ignore[index]  # after a refusal, they have looked again
        version = services.submit_design(by=member, number=number, **form.cleaned_data)
        messages.success(request, _("%s is submitted to the verifier.") % version)
        return version.get_absolute_url()

    context |= {
        "versions": versions,
        "findings": services.design_findings(crediting),
        "is_revising": is_revising,
    }
    return form_page(request, form, act, "design/validation.html", **context)


@project_view(Permission.READ, post=Permission.VERIFY)
def version(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    crediting = Book(member.project).crediting_period(number)
    shown = get_object_or_404(design_versions_of(crediting), number=version)
    stated, form = shown.snapshot.statement, DecisionForm(posted(request))

    def decide() -> str:
        services.decide_on_design(by=member, version=shown, **form.cleaned_data)
        return crediting.url("validation")

    before = design_versions_of(crediting).filter(number=version - 1).first()
    context = {
        "member": member,
        "crediting": crediting,
        "version": shown,
        "stated": stated,
        "answered": answered(stated),
        "others": other_values(stated),
        "table": estimate_table(stated),
        "before": before,
        "values": before and list(changed_values(before.snapshot.statement, stated)),
        "texts": before and list(changed_texts(before.snapshot.statement, stated)),
        "findings": services.design_findings(crediting),
        "obstacles": services.obstacles_to_validating(shown),
        "is_reviewing": may_verify(member, None) and not hasattr(shown, "decision"),
    }
    return form_page(request, form, decide, "design/version.html", **context)


@project_view(Permission.VERIFY)
def new_finding(request: HttpRequest, member: Member, number: int, version: int) -> HttpResponse:
    book = Book(member.project)
    crediting = book.crediting_period(number)
    shown = get_object_or_404(design_versions_of(crediting), number=version)
    address, named = request.GET.get("about", ""), shown.snapshot.statement.named_values()
    if address and address not in named:
        raise Http404
    form = FindingForm(posted(request), methodology=book.methodology)

    def act() -> str:
        raised = raise_finding(by=member, version=shown, address=address, **form.cleaned_data)
        return raised.get_absolute_url()

    name, value = named.get(address, ("", None))
    context = {"member": member, "crediting": crediting, "version": shown, "name": name}
    template = "verification/new_finding.html"
    return form_page(request, form, act, template, frame="design/base.html", value=value, **context)
