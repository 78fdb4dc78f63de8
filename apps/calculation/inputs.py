"""What a calculation starts from. The database and the project file both build these."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from msgspec import Struct

from .periods import CreditingKind, Span, crediting_end

if TYPE_CHECKING:
    from .instruments import Instrument
    from .methodology import Methodology
    from .records.deliveries import DeliveriesSummary
    from .records.survey import SurveySummary
    from .records.tables import Records

# The value of a table that is stated to be empty, which differs from one that nobody filled in.
NO_ROWS = "none"

# Free text for the report, by key.
DESIGN_DETAILS = ("participants", "location", "purpose")
PROJECT_DETAILS = ("reference", "design_document", *DESIGN_DETAILS)
SCALES = ("regular", "small", "micro")
CARRIED_NOTES = ("implementation", "data_flow", "roles", "quality_control")
PERIOD_NOTES = (*CARRIED_NOTES, "deviations", "excess_explanation")


class Address(NamedTuple):
    """Where a value belongs: a parameter's key and, inside a table, a row and a column."""

    key: str
    row: str = ""
    column: str = ""

    def __str__(self) -> str:
        return ".".join(filter(None, self))

    @classmethod
    def parse(cls, text: str) -> "Address":
        return cls(*text.split(".", 2))

    @property
    def enclosing(self) -> tuple["Address", ...]:
        """Itself, its row and its table, as far as it has those."""
        return tuple(dict.fromkeys((self, Address(self.key, self.row), Address(self.key))))


class Month(Struct, frozen=True, omit_defaults=True):
    month: str  # 2008-01
    unit: str
    reading: Decimal | None = None
    receipt: Decimal | None = None  # a cross-check, never used in the reading's place
    gap_reason: str = ""  # set if `reading` is a conservative value stated for a gap


@dataclass(frozen=True, slots=True)
class Entry:
    value: Decimal | bool | str | None = None  # a number is in the catalogue's unit
    given: Decimal | None = None  # the number before conversion
    unit: str = ""  # of `given`
    typed: str = ""
    source: str = ""
    comment: str = ""
    unconfirmed: bool = False  # carried over from the last period and not looked at yet
    uncertainty: Decimal | None = None  # ± % at 95% confidence
    months: tuple[Month, ...] = ()
    measured: Decimal | None = None  # what `value` was before a correction for calibration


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
    explanations: Mapping[str, str] = field(default_factory=dict)  # by the warning's identity
    survey: "Records[SurveySummary] | None" = None
    deliveries: "Records[DeliveriesSummary] | None" = None
    edition: int | None = None  # of the methodology; the latest unless one is named

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


@dataclass(frozen=True)
class CreditingInputs:
    kind: CreditingKind
    start: date
    years: int
    fixed: Entries
    periods: tuple[PeriodInputs, ...]
    design: Entries = field(default_factory=dict)  # the assessment's answers
    estimate: Entries = field(default_factory=dict)  # a year's expected values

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
    scale: str = "regular"
    instruments: tuple["Instrument", ...] = ()

    def edition_for(self, period: PeriodInputs) -> "Methodology":
        return self.methodology.at_edition(period.edition or self.methodology.edition)

    def with_period(self, old: PeriodInputs, new: PeriodInputs) -> "ProjectInputs":
        creditings = tuple(
            replace(
                each, periods=tuple(new if period is old else period for period in each.periods)
            )
            for each in self.crediting_periods
        )
        return replace(self, crediting_periods=creditings)

    def periods(self) -> Iterator[tuple[CreditingInputs, PeriodInputs]]:
        for crediting in self.crediting_periods:
            for period in crediting.periods:
                yield crediting, period
