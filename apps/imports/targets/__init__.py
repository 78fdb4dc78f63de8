"""What a file can be imported as. Each says what its columns are, and what its rows change."""

from apps.calculation.records.deliveries import DELIVERIES
from apps.calculation.records.survey import SURVEY

from .base import ImportTarget
from .readings import ReadingsTarget
from .records import RecordsTarget
from .values import ValuesTarget

TARGETS: dict[str, ImportTarget] = {
    each.key: each
    for each in (RecordsTarget(SURVEY), RecordsTarget(DELIVERIES), ReadingsTarget(), ValuesTarget())
}

__all__ = ["TARGETS", "ImportTarget"]
