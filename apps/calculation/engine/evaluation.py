"""Goes through a project's periods in order, handing balances from each to the next."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from functools import cached_property

from ..language.checks import Check, Level
from ..language.conditions import ALWAYS
from ..language.context import Context, MissingError
from ..language.dates import project_year
from ..language.entries import Address, Entries, Entry
from ..language.numbers import ARITHMETIC
from ..language.trace import Step
from .checks.changes import check_changes
from .checks.records import check_records
from .checks.sales import check_sales
from .checks.values import check_overrides, check_rules, check_values
from .derivations import DERIVATIONS, Derivation, Derived, derive
from .design import design_verdict
from .figures import Balances, Figures
from .inputs import CreditingInputs, PeriodInputs, ProjectInputs, Setting, setting_of
from .methodology import Methodology

_NO_RESULT = (Level.MISSING, Level.ERROR)


@dataclass(frozen=True)
class PeriodResult:
    project: ProjectInputs
    crediting: CreditingInputs
    period: PeriodInputs
    number: int
    entered: Entries
    context: Context  # holds the values as they enter the equations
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
        methodology, opening = self.project.methodology, self.context.brought_forward
        values = {key: step.value for key, step in self.steps.items()}
        headlines: dict[str, Decimal | int | None] = {}
        for headline in methodology.scheme.headlines:
            value = values.get(headline.step, opening.get(headline.step))
            headlines[headline.key] = (
                int(value) if value is not None and headline.is_count else value
            )
        return Figures(
            applicable=not self.at(Level.NOT_APPLICABLE),
            **headlines,
            **methodology.scheme.other_figures(self.context),
            brought_forward=dict(opening),
            carried_forward={
                balance.key: values[equation.key]
                for balance, equation in methodology.all_balances.items()
                if equation.key in values
            },
            edition=methodology.edition,
        )

    @property
    def is_complete(self) -> bool:
        return self.project.methodology.scheme.is_complete(self.figures)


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
    """Work out every step that the values allow, so that a draft shows what it can."""
    periods = list(project.periods())
    crediting, period = periods[number - 1]
    balances = opening_for(project, number, balances)
    entered = {**project.fixed, **crediting.fixed, **period.values}
    with localcontext(ARITHMETIC):
        previous = None
        if number > 1:
            before_crediting, before = periods[number - 2]
            setting = Setting(_as_for(project, before), before_crediting, before, number - 1)
            previous = derive(Context(_known(setting, project, before.values), {}, setting)).context
        setting = Setting(_as_for(project, period), crediting, period, number, previous)
        entered = _known(setting, project, entered)
        entered |= design_verdict(setting.methodology.design, crediting.design)
        return conclude(entered, derive(Context(entered, balances, setting)))


def _as_for(project: ProjectInputs, period: PeriodInputs) -> ProjectInputs:
    edition = project.edition_for(period)
    return project if edition is project.methodology else replace(project, methodology=edition)


def _known(setting: Setting, project: ProjectInputs, entries: Entries) -> dict[Address, Entry]:
    """Leave out the values that only a later edition has."""
    if setting.project is project:
        return dict(entries)
    parameters = setting.methodology.parameters
    return {at: entry for at, entry in entries.items() if at.key in parameters}


def opening_for(project: ProjectInputs, number: int, handed_on: Balances) -> Balances:
    """Return the balances that a period starts from, in its own edition.

    One that the edition of the period before does not keep is worked out afresh from the start of
    the project year.
    """
    periods = list(project.periods())
    crediting, period = periods[number - 1]
    edition = project.edition_for(period)
    zeros = opening_balances(edition)
    balances = {key: handed_on[key] for key in zeros if key in handed_on}
    if number == 1 or len(balances) == len(zeros):
        return balances
    new = zeros.keys() - opening_balances(project.edition_for(periods[number - 2][1])).keys()
    if new <= balances.keys():
        return balances
    year, afresh = project_year(crediting.start, period.start), zeros
    for _crediting, earlier in periods[: number - 1]:
        if earlier.end >= year.start:
            alone = replace(crediting, periods=(replace(earlier, edition=edition.edition),))
            result = calculate_period(replace(project, crediting_periods=(alone,)), 1, afresh)
            afresh = result.figures.carried_forward
    return {key: afresh[key] for key in sorted(new) if key in afresh} | balances


def conclude(entered: Entries, derived: Derived) -> PeriodResult:
    """Run the equations and the checks on values that have had their records applied."""
    context, setting = derived.context, setting_of(derived.context)
    methodology = setting.methodology
    for equation in (
        one for declared in methodology.equations for one in declared.instances(context)
    ):
        try:
            if equation.key in context.steps:
                continue
            if equation.when is ALWAYS or equation.when.holds(context):
                equation.value(context)
        except MissingError:
            continue
    explained = {check.address for check in derived.checks if check.level in _NO_RESULT}
    of_values = check_values(methodology.parameters.values(), context)
    checks = [*derived.checks, *(check for check in of_values if check.address not in explained)]
    checks += (*check_rules(methodology, context), *check_sales(context), *check_records(derived))
    steps = _steps_that_stand(methodology, context, checks)
    if methodology.result.key in steps:
        checks += check_overrides(methodology, context)
    if setting.previous:
        checks += check_changes(methodology, context, setting.previous)
    return PeriodResult(
        project=setting.project,
        crediting=setting.crediting,
        period=setting.period,
        number=setting.number,
        entered=entered,
        context=context,
        derivations=derived.derivations,
        earlier=setting.previous.entries if setting.previous else {},
        steps=steps,
        checks=tuple(checks),
    )


def _steps_that_stand(
    methodology: Methodology, context: Context, checks: list[Check]
) -> dict[str, Step]:
    """A gap leaves the parts that it does not touch; a contradiction, only the values."""
    levels = {check.level for check in checks}
    if Level.ERROR in levels:
        return {key: step for key, step in context.steps.items() if key.endswith(DERIVATIONS)}
    results = (methodology.result, *methodology.ledger.equations)
    withheld = {equation.key for equation in results} if Level.MISSING in levels else set()
    return {key: step for key, step in context.steps.items() if key not in withheld}
