"""What the correct values that findings state would do to the tonnes."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.utils import timezone

from apps.calculation.inputs import Address
from apps.calculation.materiality import Threshold, threshold
from apps.calculation.numbers import show_briefly
from apps.calculation.statement import Statement
from apps.calculation.supposing import Changes, effect, values_of

from .models import Finding, Response, Version


def _correction(finding: Finding, statement: Statement) -> Changes:
    """Return the changes that would make a version say what the finding says. None if it does."""
    if finding.correct is None:
        return {}
    at, named = Address.parse(finding.address), statement.named_values()
    # A row that was removed and entered again has another id.
    same_name = (a for a, (name, _value) in named.items() if name == finding.about)
    address = finding.address if finding.address in named else next(same_name, None)
    if address is None:
        row = values_of(finding.raised_on.snapshot.statement)
        return {a: entry.value for a, entry in row.items() if a[:2] == at[:2]} | {
            at: finding.correct
        }
    value = named[address][1]
    if isinstance(finding.correct, Decimal) and value.number is not None:
        is_correct = show_briefly(value.number) == show_briefly(finding.correct)
    else:
        is_correct = value.answer == finding.correct
    return {} if is_correct else {Address.parse(address): finding.correct}


def effect_of(finding: Finding, statement: Statement) -> Decimal | None:
    if finding.correct is None:
        return None
    correction = _correction(finding, statement)
    return effect(statement, correction) if correction else Decimal(0)


class Materiality(NamedTuple):
    threshold: Threshold
    uncorrected: dict[Finding, Decimal | None]  # each with its effect
    withdrawn: list[Finding]  # that stated a correct value
    net: Decimal | None  # with all corrections made together

    @property
    def gross(self) -> Decimal | None:
        """Their sizes added up, so that none hides another."""
        sizes = [abs(size) for size in self.uncorrected.values() if size is not None]
        return sum(sizes, Decimal(0)) if len(sizes) == len(self.uncorrected) else None

    @property
    def is_material(self) -> bool:
        """In doubt, it is."""
        if self.net is None or self.gross is None:
            return True
        return max(abs(self.net), self.gross) > self.threshold.tonnes


def materiality(version: Version) -> Materiality:
    """Weigh the correct values that the version does not have, whether open or closed."""
    decision = getattr(version, "decision", None)
    until = decision.at if decision else timezone.now()
    findings = Finding.objects.filter(period=version.period, at__lte=until)
    stating = [each for each in findings if each.correct is not None]
    withdrawn = withdrawn_among(stating, until)
    statement = version.snapshot.statement
    # The latest finding on a value speaks for it.
    latest = {each.address: each for each in stating if each not in withdrawn}.values()
    corrections = {each: changes for each in latest if (changes := _correction(each, statement))}
    together = {at: value for changes in corrections.values() for at, value in changes.items()}
    together |= {Address.parse(f.address): f.correct for f, c in corrections.items() if len(c) > 1}
    reductions = statement.figures.emission_reductions
    assert reductions is not None
    return Materiality(
        threshold(reductions, statement.span, statement.project.scale),
        {finding: effect(statement, changes) for finding, changes in corrections.items()},
        withdrawn,
        net=effect(statement, together) if together else Decimal(0),
    )


def withdrawn_among(findings: Iterable[Finding], until: datetime) -> list[Finding]:
    findings = list(findings)
    responses = Response.objects.filter(finding__in=findings, at__lte=until)
    last = dict(responses.exclude(action=Response.Action.REPLY).values_list("finding", "action"))
    return [each for each in findings if last.get(each.pk) == Response.Action.WITHDRAW]
