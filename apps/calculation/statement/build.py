"""Turns a calculated period into a statement, in the active language and number format."""

from collections.abc import Iterator, Mapping
from decimal import Decimal, localcontext

from msgspec import structs

from ..countries import country_names
from ..engine.checks.records import survey_coverage
from ..engine.derivations import Derivation
from ..engine.design import ASSESSED, design_holds
from ..engine.evaluation import PeriodResult
from ..engine.instruments import gaps
from ..engine.sales import buyers_of
from ..language.catalogue import Section
from ..language.context import Context
from ..language.entries import BLANK, Address, counterpart
from ..language.messages import gettext as _
from ..language.numbers import ARITHMETIC
from ..language.parameters import Number, Parameter, Table, Text
from ..language.trace import Step
from ..records.survey import Survey
from . import schema
from .design import StatedRequirement
from .values import Origin, StatedCheck, StatedParameter, StatedPlan, StatedRow, StatedValue, Tier

MAX_ARROWS = 4  # for one table's rows; more would not fit the page


def build_statement(result: PeriodResult) -> schema.Statement:
    with localcontext(ARITHMETIC):
        return _statement(result)


def _statement(result: PeriodResult) -> schema.Statement:
    project, crediting = result.project, result.crediting
    methodology = project.methodology
    parameters, days = tuple(_parameters(result)), (crediting.start, crediting.end)
    number = project.crediting_periods.index(crediting) + 1
    return schema.Statement(
        project=schema.StatedProject(
            name=project.name,
            host_country=country_names()[project.host_country],
            details=dict(project.details),
            methodology=methodology.key,
            methodology_title=_(methodology.title),
            methodology_status=_(methodology.status),
            id_note=_(methodology.id_note),
            scale=project.scale,
            country_code=project.host_country,
        ),
        crediting=schema.StatedCrediting(number, crediting.kind, crediting.years, *days),
        number=result.number,
        start=result.period.start,
        end=result.period.end,
        notes=dict(result.period.notes),
        figures=result.figures,
        parameters=parameters,
        steps=dict(result.steps),
        chapters=tuple(_chapters(result)),
        sources=tuple(source.key for source in methodology.sources if source.key in result.steps),
        checks=tuple(_checks(result)),
        requirements=StatedRequirement.all_asked(methodology.requirements, result.context),
        interpretations=tuple(_interpretations(result)),
        explanations=dict(result.period.explanations),
        records={records.kind: records for records in _records(result)},
        instruments=tuple(_instruments(result)),
        buyers=tuple(buyers_of(result.context)),
        flows=tuple(_flows(result, {parameter.key: parameter for parameter in parameters})),
        has_validated_design=False,  # a project file knows of no validation
        buyers_must_confirm=bool(methodology.sales and methodology.sales.must_confirm),
    )


def _chapters(result: PeriodResult) -> Iterator[schema.StatedChapter]:
    for chapter in result.project.methodology.chapters:
        equations = chapter.equations_in(result.context)
        steps = tuple(step.key for step in equations if step.key in result.steps)
        yield schema.StatedChapter(_(chapter.title), chapter.total.key, steps)


def _checks(result: PeriodResult) -> Iterator[StatedCheck]:
    for check in result.checks:
        name = result.project.methodology.name_of(address := check.address, result.context)
        yield StatedCheck(check.level, str(address), name, check.message, check.code, check.numbers)


def _parameters(result: PeriodResult) -> Iterator[StatedParameter]:
    methodology, context = result.project.methodology, result.context
    totals = {_(chapter.title): chapter.total.key for chapter in methodology.chapters}
    feeds = {title: _inputs_behind(key, result.steps) for title, key in totals.items()}
    *parts, of_the_result = feeds.values()
    of_the_result.difference_update(*parts)
    for keys in feeds.values():
        for address, derivation in result.derivations.items():
            if address.key in keys and derivation.derived:
                keys |= _inputs_behind(derivation.derived.key, result.steps)
    feeds[_("Applicability")] = {asked.parameter.key for asked in methodology.requirements}
    tiers: dict[Tier, tuple[Section, ...]] = {
        "project": methodology.fixed_for_project,
        "crediting": methodology.fixed_for_crediting + (ASSESSED,) * design_holds.is_given(context),
        "period": methodology.monitored,
    }
    for tier, sections in tiers.items():
        for section in sections:
            for parameter in section.parameters:
                yield StatedParameter(
                    key=parameter.key,
                    tier=tier,
                    section=_(section.title),
                    description=_(parameter.help),
                    applies=parameter.may_apply(context),
                    required=parameter.is_required(context),
                    purposes=tuple(title for title, keys in feeds.items() if parameter.key in keys),
                    value=_value(parameter, context, result),
                    rows=tuple(_rows(parameter, result)) if isinstance(parameter, Table) else (),
                )


def _inputs_behind(key: str, steps: Mapping[str, Step]) -> set[str]:
    found: set[str] = set()
    if step := steps.get(key):
        for consulted in step.consulted:
            found |= _inputs_behind(consulted, steps) if consulted in steps else {consulted}
    return found


def _rows(table: Table, result: PeriodResult) -> Iterator[StatedRow]:
    for row in map(result.context.in_row, result.context.rows(table.key)):
        first = next((column for column in table.columns[1:] if column.may_apply(row)), None)
        cells = (
            _value(column, row, result)
            for column in table.columns[1:]
            if column.is_given(row) or column.is_required(row) or column is first
        )
        yield StatedRow(f"{table.key}.{row.row}", table.row_name(row), tuple(cells))


def _value(parameter: Parameter, context: Context, result: PeriodResult) -> StatedValue:
    address = parameter.address(context)
    entry = context.entry(address)
    value, source = entry.value, entry.source
    if value is None and (default := parameter.default_in(context)):
        value, source = default.value, _(default.source)
    earlier, derivation = result.earlier, result.derivations.get(address, Derivation())
    at = counterpart(address, context.entries, earlier)
    previous = earlier.get(at, BLANK).value if at else None
    is_number = isinstance(parameter, Number)
    otherwise: Origin = "absent" if value is None else "default"
    return StatedValue(
        address=str(address),
        label=_(parameter.label),
        origin="entered" if parameter.is_given(context) else otherwise,
        id=parameter.id,
        symbol=parameter.symbol,
        number=value if isinstance(value, Decimal) else None,
        unit=parameter.unit if isinstance(parameter, Number) else "",
        text="" if is_number or value is None else parameter.show(value),
        typed=entry.typed,
        given=entry.given,
        given_unit=entry.unit,
        source=source,
        comment=entry.comment,
        previous_number=previous if isinstance(previous, Decimal) else None,
        previous_text="" if is_number or previous is None else parameter.show(previous),
        plan=StatedPlan(*map(_, parameter.plan)) if parameter.plan else None,
        answer=value if isinstance(value, bool | str) and not isinstance(parameter, Text) else None,
        records=derivation.records,
        step=derivation.last.key if derivation.last else "",
        is_corrected=derivation.corrected is not None,
        months=entry.months,
        instruments=tuple(_instruments_for(parameter, context, result)),
        uncertainty=entry.uncertainty,
        counts=parameter.count_noun(context) if isinstance(parameter, Number) else "",
    )


def _interpretations(result: PeriodResult) -> Iterator[schema.StatedInterpretation]:
    methodology, context = result.project.methodology, result.context
    cited = {key for step in result.steps.values() for key in step.interpretations}
    for parameter in methodology.parameters.values():
        if parameter.is_given(context):
            cited.update(parameter.interpretations)
    for interpretation in methodology.interpretations:
        if interpretation.general or interpretation.id in cited:
            yield schema.StatedInterpretation(
                interpretation.id, _(interpretation.published), _(interpretation.applied)
            )


def _records(result: PeriodResult) -> Iterator[schema.StatedRecords]:
    period, project = result.period, result.project
    for kind in project.methodology.record_kinds.values():
        if records := period.records.get(kind.key):
            summary = records.summary
            totals = kind.totals(summary, period.span, project.host_country)
            share = survey_coverage(kind, result.context) if isinstance(kind, Survey) else None
            yield schema.StatedRecords(
                *(kind.key, _(kind.title), summary.count, summary.digest, summary.fills, totals),
                coverage=share,
                accounts=summary.origin.accounts,
            )


def _instruments(result: PeriodResult) -> Iterator[schema.StatedInstrument]:
    span = result.period.span
    for instrument in result.project.serving(span):
        bearing = structs.replace(instrument, calibrations=instrument.calibrations_for(span))
        yield schema.StatedInstrument(bearing, tuple(gaps(instrument, span)))


def _instruments_for(parameter: Parameter, context: Context, result: PeriodResult) -> Iterator[int]:
    if isinstance(parameter, Number) and parameter.conservative_direction:
        name = context.entry(Address(parameter.table, context.row, "name")).value or ""
        for position, instrument in enumerate(result.project.serving(result.period.span)):
            if instrument.is_for(parameter, str(name)):
                yield position


def _flows(
    result: PeriodResult, stated: Mapping[str, StatedParameter]
) -> Iterator[schema.StatedFlow]:
    for flow in result.project.methodology.flows:
        if not flow.when.answer(result.context):
            continue
        others = flow.parameters[isinstance(flow.parameters[0], Table) :]
        shared = {at for parameter in others for at in stated[parameter.key].instruments}
        rows = stated[flow.parameters[0].key].rows
        arrows = [(f"{_(flow.label)}: {row.name}", row.cells) for row in rows]
        if len(rows) > MAX_ARROWS or not isinstance(flow.parameters[0], Table):
            arrows = [(_(flow.label), tuple(cell for row in rows for cell in row.cells))]
        for label, cells in arrows:
            instruments = shared | {position for cell in cells for position in cell.instruments}
            yield schema.StatedFlow(label, flow.is_output, flow.ids, tuple(sorted(instruments)))
