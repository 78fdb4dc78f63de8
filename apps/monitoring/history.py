"""A value's changes in the log, and what undoing one of them gives."""

import json
from dataclasses import replace
from typing import NamedTuple

from apps.audit.descriptions import Described, describe
from apps.audit.models import LogEntry
from apps.calculation.language.entries import Address, Entry

from .data import ProjectData
from .merge import content
from .models import Submittable, Value
from .models.values import topic
from .owners import owner_of

MAX_SHOWN = 200
_SUBJECT = f"{Value._meta.label_lower}:"


class ValueChange(NamedTuple):
    before: Value
    after: Value

    @classmethod
    def of(cls, entry: LogEntry) -> "ValueChange | None":
        if not (entry.subject.startswith(_SUBJECT) and entry.before):
            return None
        states = (json.loads(state) for state in (entry.before, entry.after))
        return cls(*map(Value.from_state, states)) if entry.after else None

    def undone_in(self, entry: Entry) -> Entry:
        """Put back what this change replaced. The parts that it left alone stay as they are now."""
        before, after = self.before.entry, self.after.entry
        parts = ["source", "comment", "uncertainty"]
        parts = [part for part in parts if getattr(before, part) != getattr(after, part)]
        if content(before) != content(after):
            parts += ["value", "given", "unit", "typed"]
        replaced, made = set(before.months) - set(after.months), set(after.months)
        touched = {month.month for month in made.symmetric_difference(before.months)}
        months = replaced | {month for month in entry.months if month.month not in touched}
        in_order = tuple(sorted(months, key=lambda month: month.month))
        return replace(entry, months=in_order, **{part: getattr(before, part) for part in parts})


def removed_value(entry: LogEntry) -> Value | None:
    is_removal = entry.subject.startswith(_SUBJECT) and not entry.after
    return Value.from_state(json.loads(entry.before)) if is_removal else None


def removed_row(cell: Value) -> dict[Address, Entry]:
    """Return a row as it was when it was last removed."""
    of_the_row = LogEntry.objects.filter(
        topic__startswith=topic(cell.owner, cell.address.whole_row)
    )
    return {value.address: value.entry for value in map(removed_value, of_the_row) if value}


class History(NamedTuple):
    lines: list[Described]
    restorable: set[int]  # by the entries' sequence numbers


def history_of(data: ProjectData, submittable: Submittable, address: Address) -> History:
    """Return the changes to a value, a row or a table, latest first."""
    owner = owner_of(data, address.key, submittable)
    logged = LogEntry.objects.filter(topic__startswith=topic(owner, address)).reverse()[:MAX_SHOWN]
    stored, restorable = data.entries[owner], set()
    for entry in logged:
        change = ValueChange.of(entry)
        now = stored.get(change.after.address) if change else None
        if change and now and change.undone_in(now) != now:
            restorable.add(entry.sequence)
        if (gone := removed_value(entry)) and gone.column == "name" and gone.address not in stored:
            restorable.add(entry.sequence)
    return History(list(map(describe, logged)), restorable)
