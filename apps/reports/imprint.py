from datetime import date
from typing import NamedTuple

from apps.verification.models import DesignVersion, Version


class Imprint(NamedTuple):
    """Which issue of a document this is."""

    day: date
    version: int | None = None  # none for a draft
    fingerprint: str = ""

    @classmethod
    def of(cls, version: Version | DesignVersion) -> "Imprint":
        return cls(version.at.date(), version.number, version.snapshot.fingerprint)
