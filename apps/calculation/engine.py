"""Goes through a project's periods in order, handing balances from each to the next."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cached_property

from msgspec import Struct

from .checks import check_changes, check_overrides, check_rules, check_values
from .i18n import gettext as _
from .inputs import Address, CreditingInputs, PeriodInputs, ProjectInputs
from .ledger import expected_annual_reductions
from .methodology import Check, Level, Methodology
from .numbers import ARITHMETIC, rounded
from .parameters import Table
from .periods import Span, ex_ante
from .scope import MissingError, Scope
from .trace import Step

Balances = Mapping[str, Decimal]


class Figures(Struct, frozen=True):
    """A period's headline results in tCO2e. None stands for what cannot be calculated yet."""

    applicable: bool
    baseline_emissions: Decimal | None
    project_emissions: Decimal | None
    leakage: Decimal | None
    emission_reductions: Decimal | None
    deficit_brought_forward: Decimal | None
    deficit_carried: Decimal | None
    creditable: int | None
    ex_ante: Decimal | None
    brought_forward: dict[str, Decimal]
    carried_forward: dict[str, Decimal]

    @property
    def difference(self) -> Decimal | None:
        if self.emission_reductions is None or self.ex_ante is None:
            return None
        return self.emission_reductions - self.ex_ante

    @property
    def exceeds_estimate(self) -> bool:
        """By a tonne or more: estimates are stated in whole tonnes."""
        return self.applicable and self.difference is not None and rounded(self.difference, 6) >= 1


@dataclass(frozen=True)
class PeriodResult:
    project: ProjectInputs
    crediting: CreditingInputs
    period: PeriodInputs
    previous: PeriodInputs | None
    number: int
    scope: Scope
    steps: Mapping[str, Step]
    checks: tuple[Check, ...]

    def at(self, *levels: Level) -> list[Check]:
        return [check for check in self.checks if check.level in levels]

    def name_of(self, address: Address) -> str:
        """A value's label, with its row's name if it has one."""
        parameter = self.project.methodology.parameters[address.key]
        if not isinstance(parameter, Table) or not address.row:
            return _(parameter.label)
        row = parameter.row_name(self.scope.in_row(address.row))
        return f"{row}: {_(parameter.column(address.column).label)}"

    @property
    def problems(self) -> list[Check]:
        """What stands between the values and a result."""
        return self.at(Level.MISSING, Level.ERROR)

    @cached_property
    def figures(self) -> Figures:
        methodology, scope = self.project.methodology, self.scope
        ledger = methodology.ledger
        values = {key: step.value for key, step in self.steps.items()}
        creditable = values.get(ledger.creditable.key)
        span = Span(self.period.start, self.period.end)
        expected = expected_annual_reductions
        return Figures(
            applicable=not self.at(Level.NOT_APPLICABLE),
            baseline_emissions=values.get(methodology.baseline.total.key),
            project_emissions=values.get(methodology.project_emissions.total.key),
            leakage=values.get(methodology.leakage.total.key),
            emission_reductions=values.get(methodology.reductions.key),
            deficit_brought_forward=scope.brought_forward.get(ledger.deficit_before.key),
            deficit_carried=values.get(ledger.deficit_carried.key),
            creditable=None if creditable is None else int(creditable),
            ex_ante=ex_ante(expected.amount(scope), span) if expected.is_given(scope) else None,
            brought_forward=dict(scope.brought_forward),
            carried_forward={
                balance.key: values[equation.key]
                for balance, equation in methodology.all_balances.items()
                if equation.key in values
            },
        )


def calculate(
    project: ProjectInputs, settled: Mapping[int, Balances] | None = None
) -> list[PeriodResult]:
    """`settled` gives, by period number, what a frozen period hands on whatever changed since."""
    balances: Balances = {balance.key: Decimal(0) for balance in project.methodology.all_balances}
    results: list[PeriodResult] = []
    for number in range(1, sum(1 for _each in project.periods()) + 1):
        results.append(calculate_period(project, number, balances))
        balances = (settled or {}).get(number, results[-1].figures.carried_forward)
    return results


def calculate_period(project: ProjectInputs, number: int, balances: Balances) -> PeriodResult:
    """Works out every step that the values allow, so that a draft shows what it can."""
    methodology = project.methodology
    periods = list(project.periods())
    crediting, period = periods[number - 1]
    previous = periods[number - 2][1] if number > 1 else None
    span = Span(period.start, period.end)
    scope = Scope({**project.fixed, **crediting.fixed, **period.values}, balances)
    with localcontext(ARITHMETIC):
        for equation in methodology.equations:
            if equation.when.answer(scope):
                with suppress(MissingError):
                    equation.evaluate(scope)
        checks = [
            *check_values(methodology.parameters.values(), scope),
            *check_rules(methodology, scope, span),
        ]
        steps = _steps_that_stand(methodology, scope, checks)
        if methodology.reductions.key in steps:
            checks += check_overrides(methodology, scope)
        if previous:
            earlier_span = Span(previous.start, previous.end)
            checks += check_changes(methodology, scope, span, previous.values, earlier_span)
    return PeriodResult(project, crediting, period, previous, number, scope, steps, tuple(checks))


def _steps_that_stand(
    methodology: Methodology, scope: Scope, checks: list[Check]
) -> dict[str, Step]:
    """A gap leaves the parts that it does not touch; a contradiction leaves nothing."""
    levels = {check.level for check in checks}
    if Level.ERROR in levels:
        return {}
    results = (methodology.reductions, *methodology.ledger.equations)
    withheld = {equation.key for equation in results} if Level.MISSING in levels else set()
    return {key: step for key, step in scope.steps.items() if key not in withheld}
