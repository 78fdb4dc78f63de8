"""What a file can be imported as. Each says what its columns are, and what its rows change."""

from apps.calculation.engine.methodology import Methodology

from .base import ImportTarget
from .readings import ReadingsTarget
from .records import RecordsTarget
from .values import ValuesTarget


def targets_of(methodology: Methodology) -> dict[str, ImportTarget]:
    records = map(RecordsTarget, methodology.record_kinds.values())
    return {target.key: target for target in (*records, ReadingsTarget(), ValuesTarget())}


__all__ = ["ImportTarget", "targets_of"]
