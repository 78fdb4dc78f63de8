"""Rows of records that were changed by hand, and so are no longer what their file says."""

import json
from collections import defaultdict
from collections.abc import Iterable

from msgspec import Struct

from apps.audit.models import LogEntry

from .models import RecordSet

# How `RecordSet.last_change` begins. These are stored, and so never translated or reworded.
BY_HAND, IMPORTED, ADDED, UNDID = "Row ", "Imported ", "Added ", "Undid "


class RowEdit(Struct, frozen=True):
    row: int
    before: dict[str, str]  # empty if the row was added
    after: dict[str, str]  # empty if the row was removed
    reason: str


def standing_edits(sets: list[RecordSet]) -> dict[str, list[int]]:
    """Return the log entries of the edits that still stand in one period's records, by kind."""
    if not any(stored.last_change.startswith((BY_HAND, ADDED, UNDID)) for stored in sets):
        return {}
    entries = LogEntry.objects.filter(period_id=sets[0].period_id)
    return edits_among(entries.filter(subject__startswith=f"{RecordSet._meta.label_lower}:"))


def edits_among(entries: Iterable[LogEntry]) -> dict[str, list[int]]:
    """Return, for each kind of records, the log entries of the edits that no import replaced."""
    # For each kind, the edits that stand and, below them, those that undoing an import brings back.
    stacks: defaultdict[str, list[list[int]]] = defaultdict(lambda: [[]])
    for entry in entries:
        state = json.loads(entry.after or entry.before)
        stack, change = stacks[state["kind"]], state["last_change"] if entry.after else ""
        if change.startswith(BY_HAND):
            stack[-1].append(entry.sequence)
        elif change.startswith(UNDID) and len(stack) > 1:
            stack.pop()
        else:
            stack.append(list(stack[-1]) if change.startswith(ADDED) else [])
    return {kind: stack[-1] for kind, stack in stacks.items()}
