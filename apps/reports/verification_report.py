"""The verifier's report on one version, as things stood when it was decided."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import timezone

from apps.common.report_style import report_style
from apps.verification.checklist import checklist
from apps.verification.misstatements import effect_of, materiality
from apps.verification.models import (
    Decision,
    DesignDecision,
    Finding,
    Response,
    Sample,
    Version,
    versions_of,
)
from apps.verification.services.buyers import standings
from apps.verification.services.decisions import unsettled_gaps
from apps.verification.services.marks import marks_of
from apps.verification.validated_design import differences_from

from .imprint import Imprint
from .pdf import Progress, render_pdf


class Thread(NamedTuple):
    finding: Finding
    responses: list[Response]
    is_open: bool
    effect: Decimal | None


def threads(version: Version, until: datetime) -> Iterator[Thread]:
    """The period's findings, and forward action requests that were open when it was submitted."""
    so_far = Q(period__number__lte=version.period.number) | Q(period=None)
    earlier = Finding.objects.filter(so_far, at__lte=until)
    for finding in earlier.select_related("by", "period", "version"):
        responses = list(
            Response.objects.filter(finding=finding, at__lte=until).select_related(
                "by", "attachment"
            )
        )
        actions = [each for each in responses if each.action != Response.Action.REPLY]
        is_open = not actions or actions[-1].action == Response.Action.REOPEN
        if finding.period_id == version.period_id:
            yield Thread(
                finding,
                responses,
                is_open,
                effect_of(finding, finding.raised_on.snapshot.statement),
            )
        elif finding.kind == Finding.Kind.FAR and (
            is_open or actions[-1].at > _first_submitted(version)
        ):
            yield Thread(finding, responses, is_open, None)


def _first_submitted(version: Version) -> datetime:
    return versions_of(version.period).get(number=1).at


def decided_at(version: Version) -> datetime:
    decision = getattr(version, "decision", None)
    return decision.at if decision else timezone.now()


def _validation(version: Version, until: datetime) -> DesignDecision | None:
    """Return the design's last decision at the time, if that validated it."""
    decisions = DesignDecision.objects.filter(
        version__crediting_period=version.period.crediting_period_id
    )
    last = decisions.filter(at__lte=until).select_related("version").order_by("at").last()
    return last if last and last.outcome == Decision.Outcome.POSITIVE else None


def verification_report(version: Version, progress: Progress) -> bytes:
    statement, until = version.snapshot.statement, decided_at(version)
    with report_style():
        found, ticks = list(threads(version, until)), marks_of(version)
        values = [
            (name, value, ticks.get(value.address)) for _s, name, value in checklist(statement)
        ]
        validation = _validation(version, until)
        context = {
            "stated": statement,
            "figures": statement.figures,
            "project": statement.project,
            "edition": Imprint.of(version)._replace(day=until.date()),
            "is_draft": not hasattr(version, "decision"),
            "version": version,
            "decision": getattr(version, "decision", None),
            "versions": versions_of(version.period).filter(number__lte=version.number),
            "threads": found,
            "values": values,
            "checked": sum(mark is not None for _name, _value, mark in values),
            "samples": Sample.objects.filter(period=version.period, at__lte=until),
            "standings": [each for each in standings(version) if each.buyer.transport],
            "materiality": materiality(version),
            "unsettled_gaps": unsettled_gaps(version),
            "validation": validation,
            "departures": validation
            and list(differences_from(validation.version.snapshot.statement, statement)),
        }
        return render_pdf(render_to_string("reports/pdf/verification.html", context), progress, {})
