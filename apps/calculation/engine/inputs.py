"""What a calculation starts from. The database and the project file both build these."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from ..language.context import Context
from ..language.dates import Span, end_of_years, project_year
from ..language.entries import Entries

if TYPE_CHECKING:
    from ..records.deliveries import DeliveriesSummary
    from ..records.survey import SurveySummary
    from ..records.tables import Records
    from .instruments import Instrument
    from .methodology import Methodology


# Free text for the report, by key.
DESIGN_DETAILS = ("participants", "location", "purpose")
PROJECT_DETAILS = ("reference", "design_document", *DESIGN_DETAILS)
SCALES = ("regular", "small", "micro")
CARRIED_NOTES = ("implementation", "data_flow", "roles", "quality_control")
PERIOD_NOTES = (*CARRIED_NOTES, "deviations", "excess_explanation")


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


class CreditingKind(StrEnum):
    RENEWABLE = "renewable"
    FIXED = "fixed"

    @property
    def max_years(self) -> int:
        return 7 if self is CreditingKind.RENEWABLE else 10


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
        return end_of_years(self.start, self.years)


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


class Setting(NamedTuple):
    """Where a period stands in its project. `project.methodology` is the period's edition."""

    project: ProjectInputs
    crediting: CreditingInputs
    period: PeriodInputs
    number: int
    previous: "Context | None" = None  # the period before, with its records applied

    @property
    def span(self) -> Span:
        return self.period.span

    @property
    def year(self) -> Span:
        """The project year in which the period starts."""
        return project_year(self.crediting.start, self.period.start)
