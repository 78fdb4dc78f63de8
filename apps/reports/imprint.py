from datetime import date
from typing import NamedTuple, Self

from django.utils import timezone

from apps.calculation.engine.derivations import DERIVATIONS
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.statement.schema import Statement
from apps.common.methodology_context import methodology_context
from apps.verification.models import AnyVersion


class Imprint(NamedTuple):
    """What a document says of itself: its date and, unless it is a draft, its version."""

    day: date
    version: int | None = None  # none for a draft
    fingerprint: str = ""

    @classmethod
    def of(cls, version: AnyVersion | None) -> Self:
        if version is None:
            return cls(timezone.localdate())
        return cls(version.at.date(), version.number, version.snapshot.fingerprint)


def report_context(statement: Statement, imprint: Imprint) -> dict[str, object]:
    """Return what the frame of every PDF shows, and the steps that derive its values."""
    return methodology_context(METHODOLOGIES[statement.project.methodology]) | {
        "stated": statement,
        "figures": statement.figures,
        "project": statement.project,
        "imprint": imprint,
        "is_draft": imprint.version is None,
        "derivations": [step for key, step in statement.steps.items() if key.endswith(DERIVATIONS)],
    }
