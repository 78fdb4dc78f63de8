from datetime import date
from typing import NamedTuple, Self

from django.utils import timezone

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
