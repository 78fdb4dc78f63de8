from decimal import Decimal
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.language.entries import Address
from apps.calculation.language.parameters import Choice, Number, Parameter, YesNo
from apps.common.errors import RefusedError, member_of
from apps.monitoring.services.evidence import keep_file
from apps.notices.services import notify
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..checklist import name_in
from ..models import AnyVersion, Finding, Response, Version
from .independence import require_independence
from .reviews import reviewing

Action = Response.Action


def raise_finding(
    *,
    by: Member,
    version: AnyVersion,
    kind: Finding.Kind,
    text: str,
    address: str = "",
    correct: Decimal | bool | str | None = None,
) -> Finding:
    """Raise a finding on one value or, without an address, on the whole version."""
    same = {"kind": member_of(Finding.Kind, kind, "kind"), "text": text, "address": address}
    with reviewing(by, version):
        parameter = correctable(version, address)
        if correct is not None and not (parameter and parameter.accepts(correct)):
            raise RefusedError("invalid", _("This cannot be its correct value."), "correct")
        if repeated := version.findings.filter(**same, is_open=True).first():
            return repeated  # a double click
        finding = Finding.make_on(version, by, **same)
        finding.number = Finding.objects.filter(kind=kind).count() + 1
        finding.about, finding.correct = address and name_in(version, address), correct
        log.save(by.user, finding)
        message = _("%(finding)s is raised on %(version)s.")
        message %= {"finding": finding, "version": version.full_name.lower()}
        notify(by.project, Permission.ENTER_DATA, message, finding.get_absolute_url(), by=by.user)
        return finding


def correctable(version: AnyVersion, address: str) -> Parameter | None:
    """Return the parameter for which a finding may state the correct value, if there is one."""
    parameter = version.project.methodology.find(Address.parse(address))
    is_weighed = isinstance(version, Version) and isinstance(parameter, Number | YesNo | Choice)
    return parameter if is_weighed else None


def respond(
    *, by: Member, finding: Finding, text: str, action: Action, file: "File[Any] | None" = None
) -> Response:
    action = member_of(Action, action, "action")
    with write_access(by, Permission.RESPOND if action is Action.REPLY else Permission.VERIFY):
        finding = Finding.objects.get(pk=finding.pk)
        response = Response(project=by.project, by=by.user, period=finding.period, finding=finding)
        response.action, response.text = action, text
        response.attachment = keep_file(by=by, file=file) if file else None
        last = finding.responses.last()
        if last and {**last.state(), "at": ""} == {**response.state(), "at": ""}:
            return last  # a double click
        if finding.is_open and action is Action.REOPEN:
            raise RefusedError("open", _("This finding is open."))
        if not finding.is_open and action in (Action.REPLY, Action.CLOSE):
            raise RefusedError("closed", _("This finding is closed."))
        if action is not Action.REPLY:
            require_independence(by, finding.on.submittable)
            finding.is_open = action is Action.REOPEN
            is_blocking = finding.is_open and finding.kind != Finding.Kind.FAR
            if is_blocking and finding.on.submittable.has_opinion:
                of_period = _("The period has its opinion. Reopen the period first.")
                of_design = _("The design has its opinion. It has to be revised first.")
                raise RefusedError("decided", of_period if finding.period else of_design)
        log.save(by.user, response)
        log.save(by.user, finding)
        message = f"{finding}: {by.user} {response.get_action_display().lower()}."
        notify(by.project, Permission.RESPOND, message, finding.get_absolute_url(), by=by.user)
        return response
