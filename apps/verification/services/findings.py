from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from apps.audit import log
from apps.monitoring.services.evidence import keep_file
from apps.notices.services import notify
from apps.projects.access import write_access
from apps.projects.models import DesignStatus, Member
from apps.projects.roles import Permission

from ..checklist import subjects
from ..models import DesignVersion, Finding, Response, Version
from .independence import require_independence
from .reviews import act, reviewing

Action = Response.Action


def raise_finding(
    *,
    by: Member,
    version: Version | DesignVersion,
    kind: str,
    text: str,
    address: str = "",
    correct: Decimal | bool | str | None = None,
) -> Finding:
    with reviewing(by, version):
        on = "version" if isinstance(version, Version) else "design"
        same = {on: version, "kind": kind, "text": text, "address": address}
        if repeated := Finding.objects.filter(**same, is_open=True).first():
            return repeated  # a double click
        finding = Finding(
            **act(by, getattr(version, "period", None)),
            **same,
            number=Finding.objects.filter(kind=kind).count() + 1,
            about=subjects(version.snapshot.statement)[address][0] if address else "",
            correct_value=correct if isinstance(correct, Decimal) else None,
            correct_answer=None if isinstance(correct, Decimal) else correct,
        )
        log.save(by.user, finding)
        message = _("%(finding)s is raised on %(version)s.")
        message %= {"finding": finding, "version": version.full_name.lower()}
        notify(by.project, Permission.ENTER_DATA, message, finding.get_absolute_url(), by=by.user)
        return finding


def respond(
    *, by: Member, finding: Finding, text: str, action: str, file: "File[Any] | None" = None
) -> Response:
    with write_access(by, Permission.RESPOND if action == Action.REPLY else Permission.VERIFY):
        finding = Finding.objects.get(pk=finding.pk)
        attachment = keep_file(by=by, file=file) if file else None
        response = Response(
            **act(by, finding.period),
            finding=finding,
            action=action,
            text=text,
            attachment=attachment,
        )
        last = Response.objects.filter(finding=finding).last()
        if last and {**last.state(), "at": ""} == {**response.state(), "at": ""}:
            return last  # a double click
        if action != Action.WITHDRAW and finding.is_open == (action == Action.REOPEN):
            raise ValidationError(
                _("This finding is open.") if finding.is_open else _("This finding is closed.")
            )
        if action != Action.REPLY:
            require_independence(by, finding.period)
            if action == Action.REOPEN and finding.kind != Finding.Kind.FAR:
                _require_no_opinion(finding)
            finding.is_open = action == Action.REOPEN
        log.save(by.user, response)
        log.save(by.user, finding)
        message = f"{finding}: {by.user} {response.get_action_display().lower()}."
        notify(by.project, Permission.RESPOND, message, finding.get_absolute_url(), by=by.user)
        return response


def _require_no_opinion(finding: Finding) -> None:
    if finding.period and finding.period.has_opinion:
        raise ValidationError(_("The period has its opinion. Reopen the period first."))
    decided = (DesignStatus.VALIDATED, DesignStatus.REJECTED)
    if finding.design and finding.design.crediting_period.design_status in decided:
        raise ValidationError(_("The design has its opinion. It has to be revised first."))
