from .evidence import Citation, Evidence
from .instruments import Calibration, Instrument
from .periods import MonitoringPeriod, Snapshot, SnapshotFile, Submittable
from .records import RecordSet
from .values import Owner, Value

__all__ = [
    "Calibration",
    "Citation",
    "Evidence",
    "Instrument",
    "MonitoringPeriod",
    "Owner",
    "RecordSet",
    "Snapshot",
    "SnapshotFile",
    "Submittable",
    "Value",
]
