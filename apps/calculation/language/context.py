from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Protocol, TypeVar

from .entries import BLANK, Address, Entries, Entry
from .trace import Step

Declared = TypeVar("Declared")


class MissingError(Exception):
    """Evaluation reached a value that is not there. It is never taken as zero."""

    def __init__(self, address: Address) -> None:
        super().__init__(str(address))
        self.address = address


class HasDeclarations(Protocol):
    @property
    def declarations(self) -> Mapping[str, Any]: ...


@dataclass(slots=True)
class Context:
    """The values that one period's expressions can see, and the steps worked out so far."""

    entries: Entries
    brought_forward: Mapping[str, Decimal] = field(default_factory=dict)
    setting: HasDeclarations | None = None  # `engine.inputs.setting_of` gives all of it
    steps: dict[str, Step] = field(default_factory=dict)
    row: str = ""
    # What the step in hand has noted and read so far.
    notes: list[str] = field(default_factory=list)
    consulted: list[str] = field(default_factory=list)
    _rows: dict[str, list[str]] = field(default_factory=dict)  # by table, found once

    def in_force(self, key: str, declared: Declared) -> Declared:
        """Return an equation or a parameter as the period's edition states it."""
        found: Declared = self.setting.declarations.get(key, declared) if self.setting else declared
        return found

    def entry(self, address: Address) -> Entry:
        return self.entries.get(address, BLANK)

    def rows(self, table: str) -> list[str]:
        if not self._rows:
            self._rows[""] = []
            for key, row, _column in self.entries:
                if row and row not in self._rows.setdefault(key, []):
                    self._rows[key].append(row)
        return self._rows.get(table, [])

    def with_entries(self, entries: Entries) -> "Context":
        """Return the same period with other values, and nothing worked out yet."""
        return Context(entries, self.brought_forward, self.setting)

    def without(self, address: Address) -> "Context":
        """Return the same period less one value, keeping the steps that never consulted it."""
        others = {at: entry for at, entry in self.entries.items() if at != address}
        other = self.with_entries(others)
        affected = {address.key}
        for key, step in self.steps.items():  # each is recorded after those that it uses
            if affected.isdisjoint(step.consulted):
                other.steps[key] = step
            else:
                affected.add(key)
        return other

    def for_a_step(self) -> "Context":
        return Context(
            self.entries, self.brought_forward, self.setting, self.steps, "", [], [], self._rows
        )

    def in_row(self, row: str) -> "Context":
        period = (self.entries, self.brought_forward, self.setting, self.steps)
        return Context(*period, row, self.notes, self.consulted, self._rows)
