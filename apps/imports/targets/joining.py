"""How a file's rows join the records that a period has: which of those stay, and which go."""

from collections import Counter
from itertools import islice
from typing import Any

from msgspec import structs

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError
from apps.calculation.records.tables import (
    MAX_ACCOUNTS,
    MAX_RECORDS,
    Fill,
    Origin,
    RecordKind,
    Rows,
)

from .base import Change, Mode, Tally

MAX_LISTED = 10


def keys_of(rows: Rows) -> dict[str, str]:
    return {key.casefold(): key for key in rows.columns}


class Joining:
    def __init__(self, kind: RecordKind[Any], old: Rows, new: Rows) -> None:
        self.kind, self.old = kind, old
        self.new = structs.replace(new, origin=structs.replace(new.origin, withdrawn=()))
        self.again = kind.superseded(old, new) if len(old) else set()
        void = set(map(str.casefold, new.origin.withdrawn))
        names = enumerate(old.columns.get(kind.identifier, ()) if void else ())
        self.void = {row for row, name in names if name.casefold() in void}
        self.within: set[int] = set()  # the file's days
        for key in (column.key for column in kind.columns if column.calendar and len(old)):
            first, last = min(new.columns[key]), max(new.columns[key])
            self.within = {row for row, day in enumerate(old.columns[key]) if first <= day <= last}

    def _likeliest_mode(self) -> Mode:
        """A file that has most of the stored rows again, or of those of its days, corrects them."""
        if not all(self.kind.identifier in rows.columns for rows in (self.old, self.new)):
            return Mode.REPLACE
        if self.within:
            return Mode.DAYS if 2 * len(self.again | self.void) > len(self.within) else Mode.ADD
        return Mode.REPLACE if 2 * len(self.again) > len(self.old) else Mode.ADD

    def into(self, change: Change, mode: Mode | None) -> Rows:
        """Return the rows afterwards, and say in `change` what becomes of the stored ones."""
        old, new = self.old, self.new
        change.mode = mode or self._likeliest_mode()
        gone = self.again | self.void | (self.within if change.mode is Mode.DAYS else set())
        gone = set(range(len(old))) if change.mode is Mode.REPLACE else gone
        replaced = min(len(self.again), len(new))
        change.tally = Tally(
            len(new) - replaced, replaced, len(gone) - replaced, len(old) - len(gone)
        )
        change.bypassed = len(self.within - gone)
        arriving = set(new) if gone and list(old.columns) == list(new.columns) else set()
        leaving = (cells for row, cells in enumerate(old) if row in gone and cells not in arriving)
        change.leaving = [self._in_words(cells) for cells in islice(leaving, MAX_LISTED + 1)]
        change.leaving[MAX_LISTED:] = ["…"] * (len(change.leaving) > MAX_LISTED)
        return self._added(gone) if change.tally.kept else new

    def _in_words(self, cells: tuple[str, ...]) -> str:
        pairs = zip(self.kind.columns_of(self.old.columns)[:4], cells, strict=False)
        return ", ".join(f"{cell[:40]} {column.unit}".strip() for column, cell in pairs if cell)

    def _added(self, gone: set[int]) -> Rows:
        old, new, identifier = self.old, self.new, self.kind.identifier
        keys = keys_of(old) | keys_of(new)
        lacking = [
            key for folded, key in keys.items() if not all(folded in keys_of(r) for r in (old, new))
        ]
        if lacking or identifier not in new.columns:
            message = _(
                "A file can be added only if it has the same columns as the rows there now, with "
                "their names. One of the two lacks: %s. Add those to the file, or replace all rows."
            )
            raise BadValueError(message % ", ".join(lacking or [identifier]))
        kept = [row for row in range(len(old)) if row not in gone]
        if len(kept) + len(new) > MAX_RECORDS or len(old.origin.accounts) >= MAX_ACCOUNTS:
            message = _("A period holds at most %(rows)s rows of a kind, from %(files)s files.")
            limits = {"rows": f"{MAX_RECORDS:,}", "files": f"{MAX_ACCOUNTS:,}"}
            raise BadValueError(message % limits)
        columns = {
            key: [cells[row] for row in kept] + new.columns[keys[key.casefold()]]
            for key, cells in old.columns.items()
        }
        accounts = (structs.replace(account, replaced=len(gone)) for account in new.origin.accounts)
        units = dict(sorted(old.origin.units.items() & new.origin.units.items()))
        fills = _joined((*old.fills, *(f for f in new.fills if not gone or f not in old.fills)))
        return Rows(columns, fills, Origin((*old.origin.accounts, *accounts), units))


def _joined(fills: tuple[Fill, ...]) -> tuple[Fill, ...]:
    """Say once what was stated for several files."""
    counts: Counter[tuple[str, str, str]] = Counter()
    for fill in fills:
        counts[fill.column, fill.value, fill.reason] += fill.count
    return tuple(Fill(column, n, value, reason) for (column, value, reason), n in counts.items())
