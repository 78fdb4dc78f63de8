"""Checks the log of the project in scope, and the rows against the log."""

import json
from collections.abc import Iterator

from django.apps import apps

from .models import LogEntry, Logged


def check_log() -> Iterator[str]:
    latest: dict[str, tuple[str, str]] = {}
    sequence, previous_hash = 0, ""
    for entry in LogEntry.objects.iterator():
        if (entry.sequence, entry.previous_hash) != (sequence + 1, previous_hash):
            yield f"log entry {entry.sequence} does not follow from entry {sequence}"
        if entry.hash != entry.computed_hash():
            yield f"log entry {entry.sequence} ({entry.label}) does not match its hash"
        sequence, previous_hash = entry.sequence, entry.hash
        latest[entry.subject] = (entry.label, entry.after)
    for model in apps.get_models():
        if issubclass(model, Logged):
            for row in model._default_manager.iterator(chunk_size=20):
                yield from _check_row(row, *latest.pop(row.subject, ("", "")))
    for subject, (label, after) in latest.items():
        if after:
            yield f"{label} ({subject}) is in the log, but gone from the database"


def _check_row(row: Logged, label: str, logged: str) -> Iterator[str]:
    if not logged:
        yield f"{row.subject} is in the database, but not in the log"
        return
    try:
        fields = json.loads(logged).items()
    except (ValueError, AttributeError):
        return  # The entry was altered, which its hash has shown already.
    stored = row.state()
    # Only the fields of that time: a later release may have added some.
    for name, value in fields:
        if stored.get(name, value) != value:
            yield f"{label} ({row.subject}): {name} is {stored[name]!r}, but the log has {value!r}"
