"""Goes through a project's periods in order, handing balances from each to the next."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cached_property

from msgspec import Struct, structs

from .checks import (
    check_changes,
    check_overrides,
    check_records,
    check_rules,
    check_values,
    design_verdict,
)
from .deriving import DERIVATIONS, Derivation, derive
from .inputs import Address, CreditingInputs, Entries, PeriodInputs, ProjectInputs
from .ledger import DEFICIT, expected_annual_reductions
from .methodology import Check, Level, Methodology
from .numbers import ARITHMETIC, rounded
from .periods import ex_ante
from .sales import check_sales
from .scope import MissingError, Scope
from .trace import Step

_NO_RESULT = (Level.MISSING, Level.ERROR)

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

    def without_credits(self) -> "Figures":
        """After a negative opinion, as if not applicable: a loss counts, and a gain does not."""
        assert self.emission_reductions is not None
        assert self.deficit_brought_forward is not None
        deficit = ARITHMETIC.subtract(
            self.deficit_brought_forward, min(self.emission_reductions, Decimal(0))
        )
        carried = {**self.carried_forward, DEFICIT: deficit}
        return structs.replace(self, creditable=0, deficit_carried=deficit, carried_forward=carried)

    @property
    def exceeds_estimate(self) -> bool:
        """By a tonne or more: estimates are stated in whole tonnes."""
        return self.applicable and self.difference is not None and rounded(self.difference, 6) >= 1


@dataclass(frozen=True)
class PeriodResult:
    project: ProjectInputs
    crediting: CreditingInputs
    period: PeriodInputs
    number: int
    entered: Entries
    scope: Scope  # holds the values as they enter the equations
    derivations: Mapping[Address, Derivation]
    earlier: Entries  # likewise, of the period before
    steps: Mapping[str, Step]
    checks: tuple[Check, ...]

    def at(self, *levels: Level) -> list[Check]:
        return [check for check in self.checks if check.level in levels]

    @property
    def problems(self) -> list[Check]:
        """What stands between the values and a result."""
        return self.at(*_NO_RESULT)

    @cached_property
    def figures(self) -> Figures:
        methodology, scope = self.project.methodology, self.scope
        ledger = methodology.ledger
        values = {key: step.value for key, step in self.steps.items()}
        creditable = values.get(ledger.creditable.key)
        span = self.period.span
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


def opening_balances(methodology: Methodology) -> Balances:
    return {balance.key: Decimal(0) for balance in methodology.all_balances}


def calculate(project: ProjectInputs) -> list[PeriodResult]:
    balances = opening_balances(project.methodology)
    results: list[PeriodResult] = []
    for number, _period in enumerate(project.periods(), 1):
        results.append(calculate_period(project, number, balances))
        balances = results[-1].figures.carried_forward
    return results


def calculate_period(project: ProjectInputs, number: int, balances: Balances) -> PeriodResult:
    """Works out every step that the values allow, so that a draft shows what it can."""
    methodology = project.methodology
    periods = list(project.periods())
    crediting, period = periods[number - 1]
    previous = periods[number - 2][1] if number > 1 else None
    span = period.span
    entered = {**project.fixed, **crediting.fixed, **period.values}
    with localcontext(ARITHMETIC):
        entered |= design_verdict(methodology, crediting.design)
        derived = derive(project, period, Scope(entered, balances))
        scope = derived.scope
        for equation in methodology.equations:
            try:
                if equation.key not in scope.steps and equation.when.holds(scope):
                    equation.value(scope)
            except MissingError:
                continue
        explained = {check.address for check in derived.checks if check.level in _NO_RESULT}
        checks = [
            *derived.checks,
            *(
                c
                for c in check_values(methodology.parameters.values(), scope)
                if c.address not in explained
            ),
            *check_rules(methodology, scope, span),
            *check_sales(project, period, scope),
            *check_records(methodology, period, derived),
        ]
        steps = _steps_that_stand(methodology, scope, checks)
        if methodology.reductions.key in steps:
            checks += check_overrides(methodology, scope)
        earlier: Entries = {}
        if previous:
            earlier = derive(project, previous, Scope(previous.values)).scope.entries
            checks += check_changes(methodology, scope, span, earlier, previous.span)
    return PeriodResult(
        project=project,
        crediting=crediting,
        period=period,
        number=number,
        entered=entered,
        scope=scope,
        derivations=derived.derivations,
        earlier=earlier,
        steps=steps,
        checks=tuple(checks),
    )


def _steps_that_stand(
    methodology: Methodology, scope: Scope, checks: list[Check]
) -> dict[str, Step]:
    """A gap leaves the parts that it does not touch; a contradiction, only the values."""
    levels = {check.level for check in checks}
    if Level.ERROR in levels:
        return {key: step for key, step in scope.steps.items() if key.endswith(DERIVATIONS)}
    results = (methodology.reductions, *methodology.ledger.equations)
    withheld = {equation.key for equation in results} if Level.MISSING in levels else set()
    return {key: step for key, step in scope.steps.items() if key not in withheld}
