"""From a crediting period's answers and expected values to its conclusion and its estimate."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext

from msgspec import structs

from ....engine.checks.values import check_values
from ....engine.design import Exhibit, Stage, design_holds
from ....engine.evaluation import PeriodResult, calculate_period, opening_balances
from ....engine.figures import Balances
from ....engine.inputs import CreditingInputs, PeriodInputs, ProjectInputs
from ....language.catalogue import parameters_of
from ....language.checks import Check, Level
from ....language.context import Context, MissingError
from ....language.dates import DAY, end_of_years
from ....language.entries import Entry
from ....language.messages import gettext as _
from ....language.numbers import ARITHMETIC
from ....statement.build import build_statement
from ....statement.design import StatedDesign, StatedRequirement, StatedStage, StatedYear
from ....statement.schema import Statement
from .questions import RENEWAL


@dataclass(frozen=True)
class Assessment:
    result: PeriodResult  # the first estimated year, with the answers among its values
    years: list[PeriodResult]


def assess(project: ProjectInputs, number: int) -> Assessment:
    methodology, crediting = project.methodology, project.crediting_periods[number - 1]
    years = estimate(project, number)
    first = years[0]
    answers = {**crediting.design, **({RENEWAL: Entry(True)} if number > 1 else {})}
    context = first.context.with_entries({**first.context.entries, **answers})
    context.steps = first.context.steps
    fixed = parameters_of(methodology.fixed)
    # Buyers and monthly readings are owed for a monitored period, not for an estimate.
    checks = [
        check
        for check in first.checks
        if check.level is not Level.TO_SUBMIT or check.address.key in fixed
    ]
    with localcontext(ARITHMETIC):
        for stage in methodology.design.stages:
            if stage.when.answer(context):
                checks += _check_stage(stage, context)
    project = replace(first.project, methodology=methodology.for_design)
    entered = {**first.entered, **answers}
    whole = replace(first, project=project, entered=entered, context=context, checks=tuple(checks))
    return Assessment(whole, years)


def _check_stage(stage: Stage, context: Context) -> Iterator[Check]:
    yield from check_values(stage.section.parameters, context)
    for question in stage.section.parameters:
        is_answered = question.is_given(context) and question.when.answer(context)
        is_justified = context.entry(question.address(context)).comment
        if question.needs_justification and is_answered and not is_justified:
            yield Check(Level.TO_SUBMIT, question.address(context), _("Give a justification."))
    yield from _by_rules(stage, context)


def _by_rules(stage: Stage, context: Context) -> Iterator[Check]:
    for rule in stage.rules:
        with suppress(MissingError):
            yield from rule(context)


def estimate(project: ProjectInputs, number: int) -> list[PeriodResult]:
    """Calculate each year from the same expected values, so that only the balances differ."""
    balances = opening_balances(project.methodology)
    years: list[PeriodResult] = []
    for position in range(1, number + 1):
        years = list(_years(project, position, balances))
        # An earlier crediting period without an estimate has charged no land.
        balances = {**balances, **years[-1].figures.carried_forward}
    return years


def _years(project: ProjectInputs, number: int, balances: Balances) -> Iterator[PeriodResult]:
    crediting = project.crediting_periods[number - 1]
    others = [replace(earlier, periods=()) for earlier in project.crediting_periods[: number - 1]]
    project = replace(project, methodology=project.methodology.for_estimates)
    for period in _calendar(crediting):
        creditings = (*others, replace(crediting, periods=(period,)))
        alone = replace(project, crediting_periods=creditings, instruments=())
        result = calculate_period(alone, 1, balances)
        yield result
        if result.figures.creditable is None:
            return
        balances = result.figures.carried_forward


def _calendar(crediting: CreditingInputs) -> Iterator[PeriodInputs]:
    for year in range(crediting.years):
        start, end = (end_of_years(crediting.start, years) for years in (year, year + 1))
        yield PeriodInputs(start + DAY, end, crediting.estimate)


def build_design_statement(assessment: Assessment) -> Statement:
    result = assessment.result
    declared = result.project.methodology.design
    asked = parameters_of(declared.sections)
    is_answered = not any(check.address.key in asked for check in result.problems)
    with localcontext(ARITHMETIC):
        applying = (stage for stage in declared.stages if stage.when.answer(result.context))
        stages = tuple(_stated_stage(stage, result.context) for stage in applying)
        complete = (year for year in assessment.years if year.is_complete)
        years = tuple(StatedYear(*year.period.span, year.figures) for year in complete)
        clearing = _clearing(assessment.years[0])
        design = StatedDesign(stages, is_answered, (*asked, design_holds.key), years, *clearing)
    return structs.replace(build_statement(result), design=design)


def _stated_stage(stage: Stage, context: Context) -> StatedStage:
    exhibits: list[Exhibit] = []
    for exhibitor in stage.exhibits:
        with suppress(MissingError):
            exhibits.append(exhibitor(context))
    section, keys = stage.section, tuple(parameters_of([stage.section]))
    asked = StatedRequirement.all_asked(stage.requirements, context)
    cautions = tuple(c.message for c in _by_rules(stage, context) if c.level is Level.WARNING)
    title = _(section.title)
    return StatedStage(section.slug, title, stage.chapter, keys, asked, tuple(exhibits), cautions)


def _clearing(first: PeriodResult) -> tuple[Decimal | None, Decimal | None]:
    """Return the one-off charge for cleared forest, and the years to pay it back, if ever."""
    equation = first.project.methodology.design.clearing
    reductions = first.figures.emission_reductions
    if equation is None or reductions is None or not (charge := first.steps[equation.key].value):
        return None, None
    yearly_gain = reductions + charge
    return charge, charge / yearly_gain if yearly_gain > 0 else None
