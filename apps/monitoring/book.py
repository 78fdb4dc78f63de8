"""A project's stored values, read once and turned into the calculation's inputs and results."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.http import Http404

from apps.calculation.engine import Balances, Figures, PeriodResult, calculate_period
from apps.calculation.inputs import (
    PERIOD_NOTES,
    PROJECT_DETAILS,
    Address,
    CreditingInputs,
    Entry,
    PeriodInputs,
    ProjectInputs,
)
from apps.calculation.periods import CreditingKind
from apps.calculation.statement import Statement
from apps.calculation.stating import state
from apps.projects.models import CreditingPeriod, Project

from .models import MonitoringPeriod, Value


class Owner(NamedTuple):
    """Whose a value is. With neither, it is the project's."""

    crediting_period_id: int | None = None
    period_id: int | None = None


class Book:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.methodology = project.methodology
        self._results: dict[int, PeriodResult] = {}
        self._statements: dict[int, Statement] = {}

    @cached_property
    def crediting_periods(self) -> list[CreditingPeriod]:
        return list(CreditingPeriod.objects.filter(project=self.project))

    @cached_property
    def periods(self) -> list[MonitoringPeriod]:
        periods = MonitoringPeriod.objects.filter(project=self.project).select_related("snapshot")
        return list(periods.defer("snapshot__statement_json", "snapshot__project_file"))

    def crediting_period(self, number: int) -> CreditingPeriod:
        if not 1 <= number <= len(self.crediting_periods):
            raise Http404
        return self.crediting_periods[number - 1]

    def period(self, number: int) -> MonitoringPeriod:
        if not 1 <= number <= len(self.periods):
            raise Http404
        return self.periods[number - 1]

    def periods_of(self, crediting: CreditingPeriod) -> list[MonitoringPeriod]:
        return [period for period in self.periods if period.crediting_period_id == crediting.pk]

    def crediting_of(self, period: MonitoringPeriod) -> CreditingPeriod:
        return next(c for c in self.crediting_periods if c.pk == period.crediting_period_id)

    @cached_property
    def entries(self) -> defaultdict[Owner, dict[Address, Entry]]:
        entries: defaultdict[Owner, dict[Address, Entry]] = defaultdict(dict)
        for value in Value.objects.filter(project=self.project):
            entries[Owner(value.crediting_period_id, value.period_id)][value.address] = value.entry
        return entries

    @cached_property
    def inputs(self) -> ProjectInputs:
        project = self.project
        return ProjectInputs(
            name=project.name,
            methodology=self.methodology,
            host_country=project.host_country,
            fixed=self.entries[Owner()],
            crediting_periods=tuple(map(self._crediting_inputs, self.crediting_periods)),
            details={name: getattr(project, name) for name in PROJECT_DETAILS},
        )

    def _crediting_inputs(self, crediting: CreditingPeriod) -> CreditingInputs:
        return CreditingInputs(
            kind=CreditingKind(crediting.kind),
            start=crediting.start,
            years=crediting.years,
            fixed=self.entries[Owner(crediting_period_id=crediting.pk)],
            periods=tuple(map(self._period_inputs, self.periods_of(crediting))),
        )

    def _period_inputs(self, period: MonitoringPeriod) -> PeriodInputs:
        return PeriodInputs(
            start=period.start,
            end=period.end,
            values=self.entries[Owner(period_id=period.pk)],
            notes={name: getattr(period, name) for name in PERIOD_NOTES},
        )

    def inputs_until(self, period: MonitoringPeriod) -> ProjectInputs:
        creditings = self.inputs.crediting_periods[: self.crediting_of(period).number]
        periods = tuple(each for each in creditings[-1].periods if each.start <= period.start)
        last = replace(creditings[-1], periods=periods)
        return replace(self.inputs, crediting_periods=(*creditings[:-1], last))

    def brought_forward(self, period: MonitoringPeriod) -> Balances:
        balances = {balance.key: Decimal(0) for balance in self.methodology.all_balances}
        earlier = self.periods[: period.number - 1]
        frozen = [each.number for each in earlier if each.is_frozen]
        # In order and from the last frozen period, so that no calculation nests inside another.
        for each in earlier[max(frozen, default=1) - 1 :]:
            if not each.is_frozen and each.number not in self._results:
                self._results[each.number] = calculate_period(self.inputs, each.number, balances)
            balances = self.figures(each).carried_forward
        return balances

    def result(self, period: MonitoringPeriod) -> PeriodResult:
        """Calculated from today's values. For a frozen period, use `figures` or `statement`."""
        if period.number not in self._results:
            balances = self.brought_forward(period)
            self._results[period.number] = calculate_period(self.inputs, period.number, balances)
        return self._results[period.number]

    def result_without_a_period(self, crediting: CreditingPeriod) -> PeriodResult:
        """The fixed values alone, to check and show them before any monitoring."""
        empty = PeriodInputs(crediting.start, crediting.start, {})
        alone = replace(self.inputs.crediting_periods[crediting.number - 1], periods=(empty,))
        return calculate_period(replace(self.inputs, crediting_periods=(alone,)), 1, {})

    def figures(self, period: MonitoringPeriod) -> Figures:
        return period.snapshot.figures if period.snapshot else self.result(period).figures

    def statement(self, period: MonitoringPeriod) -> Statement:
        if period.snapshot:
            return period.snapshot.statement
        if period.number not in self._statements:
            self._statements[period.number] = state(self.result(period))
        return self._statements[period.number]
