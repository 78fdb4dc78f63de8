"""The verifier's report on one version, as things stood when it was decided."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Q
from django.template.loader import render_to_string

from apps.common.report_style import report_style
from apps.verification.checklist import checklist
from apps.verification.confirmations import standings
from apps.verification.misstatements import effect_of, materiality
from apps.verification.models import DesignDecision, Finding, Outcome, Response, Version
from apps.verification.services.marks import marks_of
from apps.verification.validated_design import differences_from

from .imprint import Imprint, report_context
from .pdf import Progress, render_pdf


class Thread(NamedTuple):
    finding: Finding
    responses: list[Response]
    is_open: bool
    effect: Decimal | None


def threads(version: Version, until: datetime) -> Iterator[Thread]:
    """Yield the period's findings, and forward action requests open at its submission."""
    so_far = Q(period__number__lte=version.period.number) | Q(period=None)
    submitted = version.period.versions.get(number=1).at
    earlier = Finding.objects.filter(so_far, at__lte=until)
    for finding in earlier.select_related("by", "period", "version"):
        responses = list(finding.responses.filter(at__lte=until).select_related("by", "attachment"))
        actions = [response for response in responses if response.action != Response.Action.REPLY]
        is_open = not actions or actions[-1].action == Response.Action.REOPEN
        if finding.period_id == version.period_id:
            effect = effect_of(finding, finding.on.snapshot.statement)
            yield Thread(finding, responses, is_open, effect)
        elif finding.kind == Finding.Kind.FAR and (is_open or actions[-1].at > submitted):
            yield Thread(finding, responses, is_open, None)


def _validation(version: Version, until: datetime) -> DesignDecision | None:
    """Return the design's last decision at the time, if that validated it."""
    crediting = version.period.crediting_period_id
    decisions = DesignDecision.objects.filter(version__crediting_period=crediting)
    last = decisions.filter(at__lte=until).select_related("version").order_by("at").last()
    return last if last and last.outcome == Outcome.POSITIVE else None


def verification_report(version: Version, progress: Progress) -> bytes:
    statement, until = version.snapshot.statement, version.as_of
    with report_style():
        found, ticks = list(threads(version, until)), marks_of(version)
        values = [(i.name, i.value, ticks.get(i.value.address)) for i in checklist(statement)]
        validation = _validation(version, until)
        context = report_context(statement, Imprint.of(version)._replace(day=until.date())) | {
            "is_draft": not version.is_decided,
            "version": version,
            "decision": getattr(version, "decision", None),
            "versions": version.period.versions.filter(number__lte=version.number),
            "threads": found,
            "values": values,
            "checked": sum(mark is not None for _name, _value, mark in values),
            "samples": version.period.samples.filter(at__lte=until),
            "standings": [standing for standing in standings(version) if standing.buyer.transport],
            "materiality": materiality(version),
            "validation": validation,
            "departures": validation
            and list(differences_from(validation.version.snapshot.statement, statement)),
        }
        return render_pdf(render_to_string("reports/pdf/verification.html", context), progress, {})
