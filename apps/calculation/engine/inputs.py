"""What a calculation starts from. The database and the project file both build these."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from typing import Any, NamedTuple, Self

from ..language.context import Context, MissingError
from ..language.dates import Span, end_of_years, project_year
from ..language.entries import Address, Entries
from ..records.deliveries import DELIVERIES, DeliveriesSummary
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
    records: Mapping[str, Records[Any]] = field(default_factory=dict)  # by kind
    edition: int | None = None  # of the methodology; the latest unless one is named

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def deliveries(self) -> Records[DeliveriesSummary] | None:
        return self.records.get(DELIVERIES)

    def with_records(self, kind: str, records: Records[Any] | None) -> Self:
        others = {key: kept for key, kept in self.records.items() if key != kind}
        return replace(self, records={**others, kind: records} if records else others)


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
    methodology: Methodology
    host_country: str
    fixed: Entries
    crediting_periods: tuple[CreditingInputs, ...]
    details: Mapping[str, str] = field(default_factory=dict)
    scale: str = "regular"
    instruments: tuple[Instrument, ...] = ()

    def serving(self, span: Span) -> list[Instrument]:
        return [instrument for instrument in self.instruments if instrument.service_within(span)]

    def edition_for(self, period: PeriodInputs) -> Methodology:
        return self.methodology.at_edition(period.edition or self.methodology.edition)

    def with_period(self, old: PeriodInputs, new: PeriodInputs) -> "ProjectInputs":
        creditings = []
        for crediting in self.crediting_periods:
            periods = tuple(new if period is old else period for period in crediting.periods)
            creditings.append(replace(crediting, periods=periods))
        return replace(self, crediting_periods=tuple(creditings))

    def periods(self) -> Iterator[tuple[CreditingInputs, PeriodInputs]]:
        for crediting in self.crediting_periods:
            for period in crediting.periods:
                yield crediting, period


class Setting(NamedTuple):
    """Where a period stands in its project. Its `methodology` is the period's own edition."""

    project: ProjectInputs
    crediting: CreditingInputs
    period: PeriodInputs
    number: int
    previous: Context | None = None  # the period before, with its records applied

    @property
    def methodology(self) -> Methodology:
        return self.project.methodology

    @property
    def declarations(self) -> Mapping[str, Any]:
        return self.project.methodology.in_force

    @property
    def span(self) -> Span:
        return self.period.span

    @property
    def year(self) -> Span:
        """The project year in which the period starts."""
        return project_year(self.crediting.start, self.period.start)


def setting_of(context: Context) -> Setting:
    """Return the period around some values. Without one, what depends on it stays open."""
    if not isinstance(context.setting, Setting):
        raise MissingError(Address("period"))
    return context.setting
