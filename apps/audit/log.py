"""Writes rows together with their log entries. The caller holds the project's lock."""

import json
from collections.abc import Sequence
from typing import TypeVar

from django.db import router, transaction
from django.db.models.deletion import Collector
from django.utils import timezone, translation

from apps.accounts.models import User

from .models import LogEntry, Logged
from .validation import validate

L = TypeVar("L", bound=Logged)
Actor = User | str  # a name stands for someone without an account, such as a buyer


def save(by: Actor, row: L, *, label: str = "", is_data: bool | None = None) -> L:
    save_all(by, [(row, label)], is_data=is_data)
    return row


@transaction.atomic(savepoint=False)
def save_all(by: Actor, rows: Sequence[tuple[L, str]], *, is_data: bool | None = None) -> None:
    """Save rows of one model, each with its label. An unchanged row leaves no entry."""
    if not rows:
        return
    manager = type(rows[0][0])._base_manager
    stored = manager.in_bulk([row.pk for row, _label in rows if row.pk])
    for row, _label in rows:
        validate(row, stored.get(row.pk))
    manager.bulk_create([row for row, _label in rows if not row.pk])
    entries = []
    for row, label in rows:
        before, after = _json(stored[row.pk]) if row.pk in stored else "", _json(row)
        if before != after:
            if before:
                row.save()
            entries.append(_entry(row, label, before, after, is_data))
    _append(by, entries)


@transaction.atomic(savepoint=False)
def delete(by: Actor, *rows: Logged, label: str = "") -> None:
    """Delete rows with all that goes with them. Each keeps its last label, unless given one."""
    for row in rows:
        collector = Collector(using=router.db_for_write(type(row)))
        collector.can_fast_delete = lambda *args, **kwargs: False  # type: ignore[method-assign]
        collector.collect([row])
        doomed = [
            one for _model, one in collector.instances_with_model() if isinstance(one, Logged)
        ]
        doomed = [type(instance)._base_manager.get(pk=instance.pk) for instance in doomed]
        subjects = [instance.subject for instance in doomed]
        labels = dict(LogEntry.objects.filter(subject__in=subjects).values_list("subject", "label"))
        labels |= {row.subject: label} if label else {}
        _append(
            by, [_entry(gone, labels.get(gone.subject, ""), _json(gone), "") for gone in doomed]
        )
        collector.delete()


def _json(row: Logged) -> str:
    return json.dumps(row.state(), sort_keys=True, ensure_ascii=False)


def _entry(
    row: Logged, label: str, before: str, after: str, is_data: bool | None = None
) -> LogEntry:
    with translation.override("en"):
        label = label or str(row)
    is_data = row.is_data if is_data is None else is_data
    change = {"label": label, "is_data": is_data, "before": before, "after": after}
    return LogEntry(**row.place._asdict(), subject=row.subject, **change)


def _append(by: Actor, entries: list[LogEntry]) -> None:
    if not entries:
        return
    last = LogEntry._base_manager.filter(project_id=entries[0].project_id).last()
    sequence, previous_hash = (last.sequence, last.hash) if last else (0, "")
    now = timezone.now()
    for entry in entries:
        entry.user, entry.actor = (None, by) if isinstance(by, str) else (by, f"{by} <{by.email}>")
        entry.sequence = sequence = sequence + 1
        entry.at, entry.previous_hash = now, previous_hash
        entry.hash = previous_hash = entry.computed_hash()
    LogEntry._base_manager.bulk_create(entries, batch_size=500)
