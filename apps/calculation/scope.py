from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from .inputs import BLANK, Address, Entries, Entry
from .trace import Step


class MissingError(Exception):
    """Evaluation reached a value that is not there. It is never taken as zero."""

    def __init__(self, address: Address) -> None:
        super().__init__(str(address))
        self.address = address


@dataclass(slots=True)
class Scope:
    """The values that one period's expressions can see, and the steps worked out so far."""

    entries: Entries
    brought_forward: Mapping[str, Decimal] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)
    row: str = ""
    # What the step in hand has noted and read so far.
    notes: list[str] = field(default_factory=list)
    consulted: list[str] = field(default_factory=list)
    _rows: dict[str, list[str]] = field(default_factory=dict)  # by table, found once

    def entry(self, address: Address) -> Entry:
        return self.entries.get(address, BLANK)

    def rows(self, table: str) -> list[str]:
        if not self._rows:
            self._rows[""] = []
            for key, row, _column in self.entries:
                if row and row not in self._rows.setdefault(key, []):
                    self._rows[key].append(row)
        return self._rows.get(table, [])

    def for_a_step(self) -> "Scope":
        return Scope(self.entries, self.brought_forward, self.steps, "", [], [], self._rows)

    def in_row(self, row: str) -> "Scope":
        return Scope(
            self.entries,
            self.brought_forward,
            self.steps,
            row,
            self.notes,
            self.consulted,
            self._rows,
        )
