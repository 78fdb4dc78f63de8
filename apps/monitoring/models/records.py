import zlib
from typing import Any

import msgspec
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.audit.models import Logged
from apps.calculation.records.tables import RecordKind, Records, Rows
from apps.projects.models import Project

from .periods import MonitoringPeriod


def pack(rows: Rows) -> bytes:
    return zlib.compress(msgspec.json.encode(rows), 1)


def unpack(packed: bytes | memoryview) -> Rows:
    return msgspec.json.decode(zlib.decompress(packed), type=Rows)


class RecordSet(Logged):
    """A period's records of one kind, as one compressed table.

    One row, not thousands: an import is a single write, and one digest covers it all.
    """

    is_data = True
    logged_by_digest = ("summary_json", "packed")

    project = models.ForeignKey(Project, models.CASCADE, related_name="record_sets")
    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, related_name="record_sets")
    kind = models.CharField(max_length=20, editable=False)
    count = models.PositiveIntegerField(_("rows"))
    last_change = models.TextField(_("change"), blank=True)  # in words, for the log
    # If that change was made by hand: the row's number, its cells before and after, and why.
    last_edit = models.JSONField(null=True, editable=False)
    # The summary in brief, so that the log knows what replaced records gave.
    brief = models.JSONField(null=True, editable=False)
    summary_json = models.TextField()
    packed = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["period", "kind"], name="one_set_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.period} · {_(self.record_kind.title)}"

    @property
    def record_kind(self) -> RecordKind[Any]:
        return self.project.methodology.record_kinds[self.kind]

    @property
    def records(self) -> Records[Any]:
        summary = msgspec.json.decode(self.summary_json, type=self.record_kind.summary_type)
        return Records(summary, lambda: unpack(self.packed))

    @records.setter
    def records(self, records: Records[Any]) -> None:
        self.count = records.summary.count
        self.summary_json = msgspec.json.encode(records.summary).decode()
        self.packed = pack(records.load())
