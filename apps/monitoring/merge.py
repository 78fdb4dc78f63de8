"""Decides what a set of edits changes, given what is stored now.

Each value is judged alone, so a bad one costs no other and an untouched one never undoes a
colleague's work. With A for the entry that the author saw:

| Stored now | Sent | Outcome |
|---|---|---|
| A | A | Nothing; confirming a carried value is saved |
| A | B | B is saved |
| B | A | B stays: the author did not touch it |
| B | B | Nothing: both made the same change |
| B | C | Conflict. B stays, and C is offered again |
| B | C, said to replace B | C is saved |
| A, in all of a row | the row's removal | The row is removed |
| B, in any of a row | the row's removal | The row is kept, and the author is told |
| no such row any more | B, in any of it | Conflict on each cell, so that all of it can come back |
| A | every cell blank | The row is removed |
| another row's name | that name | Refused, since files and instruments know a row by it |
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.calculation.language.entries import BLANK, NO_ROWS, Address, Entries, Entry, row_ids
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.parameters import MAX_ROWS
from apps.common.stale import is_stale


def content(entry: Entry) -> tuple[str, str]:
    """Return the value as given. 38.5 kl and 38,500 l are equal, but not the same entry."""
    return (repr(entry.value), "") if entry.given is None else (f"{entry.given:f}", entry.unit)


def editable_part(entry: Entry) -> tuple[object, ...]:
    """Return what a form shows of an entry, and so what `seen` is the digest of."""
    return (*content(entry), entry.source, entry.comment, entry.uncertainty)


class ValueEdit(NamedTuple):
    seen: str | None
    entry: Entry
    replaces: str = ""  # the digest of a colleague's entry that the author has chosen to replace
    confirms: bool = False  # a value that was carried over


@dataclass
class Edits:
    values: dict[Address, ValueEdit] = field(default_factory=dict)
    removals: dict[Address, str] = field(default_factory=dict)  # each cell of a row, as seen


@dataclass
class Merge:
    writes: dict[Address, Entry] = field(default_factory=dict)
    removed: set[Address] = field(default_factory=set)  # rows
    errors: dict[Address, BadValueError] = field(default_factory=dict)
    conflicts: set[Address] = field(default_factory=set)
    kept_rows: set[Address] = field(default_factory=set)  # changed by another, so not removed

    @property
    def is_clean(self) -> bool:
        return not (self.errors or self.conflicts or self.kept_rows)

    def applied_to(self, stored: Entries) -> dict[Address, Entry]:
        merged = {**stored, **self.writes}
        return {at: entry for at, entry in merged.items() if at.whole_row not in self.removed}


def merge(edits: Edits, stored: Entries) -> Merge:
    merged = Merge()
    for row in {at.whole_row for at in edits.removals} & {at.whole_row for at in stored}:
        cells = (at for at in (*edits.removals, *stored) if at.whole_row == row)
        seen = ((edits.removals.get(at, ""), stored.get(at, BLANK)) for at in cells)
        has_changed = any(is_stale(was, editable_part(entry)) for was, entry in seen)
        (merged.kept_rows if has_changed else merged.removed).add(row)
    for address, edit in edits.values.items():
        _merge_value(merged, address, edit, stored.get(address, BLANK))
    for row in dict.fromkeys(at.whole_row for at in edits.values if at.row):
        _merge_row(merged, row, edits, stored)
    _refuse_twin_names(merged, stored)
    entries = merged.applied_to(stored)
    for table in {Address(at.key) for at in edits.values}:
        if entries.get(table, BLANK).value == NO_ROWS and row_ids(entries, table.key):
            merged.writes[table] = replace(entries[table], value=None)
    return merged


def _merge_value(merged: Merge, address: Address, edit: ValueEdit, theirs: Entry) -> None:
    mine, now = replace(edit.entry, months=theirs.months), editable_part(theirs)
    if is_stale(edit.seen, now, editable_part(mine)) and is_stale(edit.replaces, now):
        if is_stale(edit.seen, editable_part(mine)):  # the author changed it too
            merged.conflicts.add(address)
        return
    if content(mine) == content(theirs):
        unconfirmed = theirs.unconfirmed and not edit.confirms
        mine = replace(mine, typed=theirs.typed, unconfirmed=unconfirmed)
    if mine != theirs:
        merged.writes[address] = mine


def _merge_row(merged: Merge, row: Address, edits: Edits, stored: Entries) -> None:
    cells = {at for at in edits.values if at.whole_row == row}
    entries = merged.applied_to(stored)
    if any(at.whole_row == row for at in stored):
        if all(entry == BLANK for at, entry in entries.items() if at.whole_row == row):
            merged.removed.add(row)
    elif not merged.conflicts.isdisjoint(cells):
        unwritten = cells - merged.writes.keys()
        merged.conflicts |= {at for at in unwritten if edits.values[at].entry != BLANK}
    elif row.row in row_ids(entries, row.key)[MAX_ROWS:]:
        for address in cells & merged.writes.keys():
            del merged.writes[address]
            merged.errors[address] = BadValueError(_("A table holds at most %d rows.") % MAX_ROWS)


def _refuse_twin_names(merged: Merge, stored: Entries) -> None:
    def name(entry: Entry) -> str:
        return " ".join(str(entry.value or "").casefold().split())

    renamed = [at for at in merged.writes if at.column == "name"]
    for address in reversed(renamed):  # of two new rows, the first keeps the name
        entries, wanted = merged.applied_to(stored), name(merged.writes[address])
        rows = (row for row in row_ids(entries, address.key) if row != address.row)
        taken = {name(entries.get(address._replace(row=row), BLANK)) for row in rows}
        if wanted and wanted in taken and wanted != name(stored.get(address, BLANK)):
            message = _("Another row is called “%s”. Give each row a name of its own.")
            merged.errors[address] = BadValueError(message % merged.writes.pop(address).value)
