"""The part of the log that can bear on one period, and where its last opinion stands in it."""

import json
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from django.db.models import Q

from apps.audit.models import LogEntry, Logged, State
from apps.projects.models import CreditingPeriod, DesignStatus, Member, Project

from ..models import Calibration, Instrument, MonitoringPeriod, RecordSet, Snapshot, Value


class Event(NamedTuple):
    entry: LogEntry
    before: State  # empty for a new row
    after: State  # empty for a deleted one

    @property
    def pk(self) -> int:
        return int(self.entry.subject.partition(":")[2])

    @property
    def sequence(self) -> int:
        return self.entry.sequence

    @property
    def state(self) -> State:
        return self.after or self.before

    def changes(self, field: str) -> bool:
        return self.before.get(field) != self.after.get(field)


class Opinion(NamedTuple):
    period_number: int
    submitted: int  # the log entry with which its version was frozen
    snapshot_id: int


def _of(*models: type[Logged]) -> Q:
    return reduce(or_, (Q(subject__startswith=f"{model._meta.label_lower}:") for model in models))


class History:
    def __init__(self, period: MonitoringPeriod, until: Snapshot | None) -> None:
        self.period = period
        shared = _of(Project, CreditingPeriod, MonitoringPeriod, Member, Instrument, Calibration)
        own = _of(Value, RecordSet) & (Q(period_id=period.pk) | Q(period_id=None))
        entries = LogEntry.objects.filter(shared | own)
        if until:
            frozen = LogEntry.objects.filter(subject=until.subject).values("sequence")[:1]
            entries = entries.filter(sequence__lt=frozen)
        self._events: defaultdict[str, list[Event]] = defaultdict(list)
        for entry in entries:
            event = Event(entry, json.loads(entry.before or "{}"), json.loads(entry.after or "{}"))
            self._events[entry.subject.partition(":")[0]].append(event)

    def events(self, model: type[Logged], after: int = 0) -> list[Event]:
        return [event for event in self._events[model._meta.label_lower] if event.sequence > after]

    @cached_property
    def opinion(self) -> Opinion | None:
        """The last positive opinion on this period, or else on the nearest one before it."""
        submitted, found = {}, []
        for event in self.events(MonitoringPeriod):
            snapshot_id, number = event.after.get("snapshot_id"), event.state["number"]
            is_verified = event.after.get("status") == MonitoringPeriod.Status.VERIFIED
            if snapshot_id and event.changes("snapshot_id"):
                submitted[snapshot_id] = event.sequence
            if snapshot_id and is_verified and number <= self.period.number:
                found.append(Opinion(number, submitted[snapshot_id], snapshot_id))
        return max(found, default=None)

    @property
    def since(self) -> int:
        """An opinion covers its version, and so nothing that changed while that was waiting."""
        return self.opinion.submitted if self.opinion else 0

    @property
    def own_since(self) -> int:
        """Where the period's own data start to count: an opinion on another has not seen them."""
        is_own = self.opinion and self.opinion.period_number == self.period.number
        return self.since if is_own else 0

    @cached_property
    def design_since(self) -> int:
        """Where the design starts to count: before any opinion, at its first validation."""
        validations = (
            event.sequence
            for event in self.events(CreditingPeriod)
            if event.pk == self.period.crediting_period_id
            and event.after.get("design_status") == DesignStatus.VALIDATED
        )
        return self.since or next(validations, 0)

    @cached_property
    def _first_submission(self) -> int | None:
        periods = (e for e in self.events(MonitoringPeriod) if e.after.get("snapshot_id"))
        return next((event.sequence for event in periods), None)

    def is_setting_up(self, event: Event) -> bool:
        """Until a period is first submitted, adding something is setting up and no change."""
        return self._first_submission is None or event.sequence < self._first_submission

    @cached_property
    def creation(self) -> Event:
        return next(event for event in self.events(MonitoringPeriod) if event.pk == self.period.pk)


def by_row(events: Iterable[Event]) -> dict[int, list[Event]]:
    rows = defaultdict(list)
    for event in events:
        rows[event.pk].append(event)
    return rows
