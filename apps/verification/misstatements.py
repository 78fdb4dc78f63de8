"""What the correct values that findings state would do to the tonnes."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from apps.calculation.inputs import Address
from apps.calculation.materiality import Threshold, threshold
from apps.calculation.statement import Statement
from apps.calculation.supposing import Changes, effect

from .models import Finding


def _correction(finding: Finding, statement: Statement) -> Changes:
    correct = finding.correct_answer if finding.correct_value is None else finding.correct_value
    if correct is None or finding.address not in statement.named_values():
        return {}
    return {Address.parse(finding.address): correct}


def effect_of(finding: Finding, statement: Statement) -> Decimal | None:
    correction = _correction(finding, statement)
    return effect(statement, correction) if correction else None


class Materiality(NamedTuple):
    threshold: Threshold
    corrections: int
    net: Decimal | None  # with all corrections made together
    gross: Decimal | None  # their sizes added up, so that none hides another

    @property
    def is_material(self) -> bool:
        """In doubt, it is."""
        if self.net is None or self.gross is None:
            return True
        return max(abs(self.net), self.gross) > self.threshold.tonnes


def materiality(findings: Iterable[Finding], statement: Statement) -> Materiality:
    corrections = {
        at: v for finding in findings for at, v in _correction(finding, statement).items()
    }
    sizes = [effect(statement, {address: value}) for address, value in corrections.items()]
    reductions = statement.figures.emission_reductions
    assert reductions is not None
    return Materiality(
        threshold(reductions, statement.span, statement.project.scale),
        len(corrections),
        net=effect(statement, corrections) if corrections else Decimal(0),
        gross=None
        if None in sizes
        else sum((abs(size or Decimal(0)) for size in sizes), Decimal(0)),
    )
