from collections.abc import Mapping
from dataclasses import dataclass, field, replace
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
    notes: list[str] = field(default_factory=list)
    consulted: list[str] = field(default_factory=list)

    def entry(self, address: Address) -> Entry:
        self.consulted.append(address.key)
        return self.entries.get(address, BLANK)

    def in_row(self, row: str) -> "Scope":
        return replace(self, row=row)
