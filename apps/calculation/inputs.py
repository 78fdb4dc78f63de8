"""What a calculation starts from. The database and the project file both build these."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from .periods import CreditingKind, crediting_end

if TYPE_CHECKING:
    from .methodology import Methodology

# The value of a table that is stated to be empty, which differs from one that nobody filled in.
NO_ROWS = "none"

# Free text for the report, by key.
PROJECT_DETAILS = (
    "reference",
    "design_document",
    "participants",
    "location",
    "purpose",
    "monitoring_system",
)
PERIOD_NOTES = ("implementation", "deviations", "excess_explanation")


class Address(NamedTuple):
    """Where a value belongs: a parameter's key and, inside a table, a row and a column."""

    key: str
    row: str = ""
    column: str = ""

    def __str__(self) -> str:
        return ".".join(filter(None, self))


@dataclass(frozen=True, slots=True)
class Entry:
    value: Decimal | bool | str | None = None  # a number is in the catalogue's unit
    given: Decimal | None = None  # the number before conversion
    unit: str = ""  # of `given`
    typed: str = ""
    source: str = ""
    comment: str = ""
    unconfirmed: bool = False  # carried over from the last period and not looked at yet


BLANK = Entry()
Entries = Mapping[Address, Entry]


def row_ids(entries: Entries, key: str) -> list[str]:
    return list(dict.fromkeys(at.row for at in entries if at.key == key and at.row))


@dataclass(frozen=True)
class PeriodInputs:
    start: date
    end: date
    values: Entries
    notes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class CreditingInputs:
    kind: CreditingKind
    start: date
    years: int
    fixed: Entries
    periods: tuple[PeriodInputs, ...]

    @property
    def end(self) -> date:
        return crediting_end(self.start, self.years)


@dataclass(frozen=True)
class ProjectInputs:
    name: str
    methodology: "Methodology"
    host_country: str
    fixed: Entries
    crediting_periods: tuple[CreditingInputs, ...]
    details: Mapping[str, str] = field(default_factory=dict)

    def periods(self) -> Iterator[tuple[CreditingInputs, PeriodInputs]]:
        for crediting in self.crediting_periods:
            for period in crediting.periods:
                yield crediting, period
