from collections.abc import Iterable, Iterator
from datetime import datetime, time
from decimal import Decimal, localcontext
from functools import partial
from io import BytesIO
from itertools import groupby

from xlsxwriter import Workbook

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.conditions import ALWAYS
from apps.calculation.language.entries import Address
from apps.calculation.language.expressions import Equation
from apps.calculation.language.numbers import ARITHMETIC, show
from apps.calculation.language.parameters import Number, Table, YesNo
from apps.calculation.language.units import show_unit
from apps.calculation.records.survey import Survey
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedParameter, StatedRow, StatedValue

from ..imprint import Imprint
from . import records
from .formulas import Formulas, defined_name, step_name
from .records import DATE
from .sheet_writer import Formula, Plain, SheetWriter, Styles, Value

NOT_ENTERED, NOT_NEEDED = "not entered", "not needed"
TONNES = "#,##0.00"
_SHEETS = {
    "Summary": (44, 22, 12, 50),
    "Inputs": (9, 50, 18, 14, 34, 60),
    "Calculation": (9, 50, 18, 14, 28, 90),
    "Constants": (58, 16, 14, 50),
    "Records": (62, 16, 30, 18, 14, 14),
}
_NOTES = (
    "Cells in blue on yellow are inputs. Every other number is a formula over named cells.",
    "Change an input and the result follows.",
    "Choices, such as the feedstock, shape the formulas and cannot be changed here.",
    "A value that is needed but “not entered” gives an error, never a zero.",
    "This workbook calculates. It does not repeat Stillbook's checks for impossible values.",
)


def write_workbook(result: PeriodResult, statement: Statement, imprint: Imprint) -> bytes:
    out = BytesIO()
    # Row by row and straight to disk, so that a large survey needs little memory.
    with Workbook(out, {"constant_memory": True}) as workbook, localcontext(ARITHMETIC):
        created = datetime.combine(imprint.day, time())
        workbook.set_properties({"title": statement.project.name, "created": created})
        new_sheet = partial(SheetWriter, workbook, Styles(workbook))
        sheets = {title: new_sheet(title, widths) for title, widths in _SHEETS.items()}
        writer = _Writer(result, statement)
        writer.summary(sheets["Summary"], imprint)
        writer.inputs(sheets["Inputs"])
        writer.calculation(sheets["Calculation"])
        writer.constants(sheets["Constants"])
        writer.facts(sheets["Records"])
        for kind in result.project.methodology.record_kinds.values():
            if not (stored := result.period.records.get(kind.key)):
                continue
            title = records.title_of(kind)
            if isinstance(kind, Survey):
                widths = [26] + [24] * len(stored.summary.columns)
                records.write_survey(new_sheet(title, widths), kind, stored.load())
            else:
                records.write_deliveries(
                    new_sheet(title, [14, 36, 16, 14, 12, 10, 14]), kind, result
                )
    return out.getvalue()


class _Writer:
    def __init__(self, result: PeriodResult, statement: Statement) -> None:
        self.result, self.statement = result, statement
        self.methodology = result.project.methodology
        self.formulas = Formulas(result)

    def summary(self, sheet: SheetWriter, imprint: Imprint) -> None:
        statement, methodology, project = self.statement, self.methodology, self.statement.project
        sheet.line(statement.project.name, bold=True, font_size=16, font_color="#1d5c4b")
        which = f"version {imprint.version}" if imprint.version else "DRAFT, not submitted"
        title = f"Calculation workbook, monitoring period {statement.number}, {which}"
        sheet.line(title, bold=True)
        sheet.line(f"{project.methodology_title}. {project.methodology_status}.")
        sheet.line(f"Calculated with Stillbook's edition {statement.edition} of the methodology.")
        if imprint.fingerprint:
            sheet.line(f"Fingerprint (SHA-256): {imprint.fingerprint}")
        sheet.row += 1
        sheet.section("Results")
        for headline in methodology.scheme.outcomes:
            step = self.result.steps[headline.step]
            digits = "#,##0" + ("." + "0" * headline.places if headline.places else "")
            value = Value(Formula(step_name(step), step.value), headline.key, digits)
            is_final = headline is methodology.scheme.certified
            sheet.add(step.label, value, show_unit(headline.unit), headline.key, bold=is_final)
        sheet.row += 1
        sheet.section("The period")
        sheet.add("First day", Value(statement.start, "period_start", DATE), "", "period_start")
        sheet.add("Last day", Value(statement.end, "period_end", DATE), "", "period_end")
        sheet.add("Host country", Value(project.country_code, "host_country"), "", "host_country")
        sheet.row += 1
        sheet.section("How to read this workbook")
        for note in _NOTES:
            sheet.line(note)

    def inputs(self, sheet: SheetWriter) -> None:
        sheet.headings("ID", "Parameter", "Value", "Unit", "Name in formulas", "Source")
        sheet.section("Brought forward from earlier periods")
        for balance in self.methodology.all_balances:
            value = Value(self.result.context.brought_forward[balance.key], balance.key, TONNES)
            unit = show_unit(balance.unit)
            sheet.add("", balance.label, value, unit, balance.key, "The period before")
        in_order = sorted(self.statement.parameters, key=lambda stated: stated.tier != "period")
        for section, parameters in groupby(in_order, lambda stated: stated.section):
            sheet.section(section)
            for parameter in parameters:
                self._parameter(sheet, parameter)

    def _parameter(self, sheet: SheetWriter, parameter: StatedParameter) -> None:
        if not parameter.rows:
            self._input(sheet, parameter.value.label, parameter.value, "")
        for row in parameter.rows:
            for cell in row.cells:
                self._input(sheet, f"{row.name}: {cell.label}", cell, parameter.value.source)
            for cell in self._not_needed_yet(parameter, row):
                self._input(sheet, f"{row.name}: {cell.label}", cell, "")

    def _not_needed_yet(self, parameter: StatedParameter, row: StatedRow) -> Iterator[StatedValue]:
        """Yield the empty cells that a formula reaches once another input is changed."""
        table, stated = self.methodology.parameters[parameter.key], {c.address for c in row.cells}
        assert isinstance(table, Table)
        for column in table.columns[1:]:
            address = f"{row.address}.{column.key}"
            if address not in stated and column.when is ALWAYS and column.optional is not ALWAYS:
                unit = column.unit if isinstance(column, Number) else ""
                yield StatedValue(address, column.label, "absent", column.id, unit=unit)

    def _input(self, sheet: SheetWriter, label: str, value: StatedValue, table_source: str) -> None:
        address = Address.parse(value.address)
        declared, source = self.methodology.parameter_at(address), value.source or table_source
        if not isinstance(declared, Number | YesNo):
            if value.text:
                sheet.add(value.id, label, value.text[:200], "", "", source)
            return
        name = defined_name(value.address)
        content = self._content(address, value)
        if value.records:
            source = f"Derived from the {value.records}; see Calculation. {source}"
        elif value.given is not None and value.given_unit != value.unit:
            source = f"Entered as {show(value.given)} {value.given_unit}. {source}"
        is_share = value.unit == "%"
        shown = Value(content, name, "0.00##%" if is_share else _format_for(content))
        sheet.add(value.id, label, shown, "" if is_share else show_unit(value.unit), name, source)

    def _content(self, address: Address, value: StatedValue) -> Plain | Formula:
        """Return an input before any correction, and with a percentage as a fraction."""
        derivation = self.result.derivations.get(address)
        scale = 100 if value.unit == "%" else 1
        if derivation and derivation.derived:
            amount = self.result.steps[derivation.derived.key].value
            return Formula(self.formulas.input_of(derivation.derived), amount / scale)
        entered = self.result.entered[address].value if derivation else value.number
        if isinstance(entered, Decimal):
            return entered / scale
        return NOT_ENTERED if value.answer is None else value.answer

    def calculation(self, sheet: SheetWriter) -> None:
        methodology, context = self.methodology, self.result.context
        sheet.headings("Equation", "Step", "Value", "Unit", "Name in formulas", "Formula, as text")
        derivations = self.result.derivations.values()
        self._steps(
            sheet, "Values from records and conversions", (how.derived for how in derivations)
        )
        self._steps(sheet, "Corrections for calibration", (how.corrected for how in derivations))
        for chapter in methodology.chapters:
            self._steps(sheet, chapter.title, chapter.equations_in(context))
        sheet.section("Applicability")
        asked = (rule for rule in methodology.requirements if rule.when.holds(context))
        for number, requirement in enumerate(asked, 1):
            test = str(self.formulas.condition(requirement.condition, context))
            name = f"condition_{number}"
            met = Value(Formula(test, requirement.condition.holds(context)), name)
            sheet.add("", requirement.statement, met, "", name, test)
            self.formulas.named_conditions[requirement.condition] = name
        self._steps(sheet, methodology.ledger.title, methodology.ledger.equations)

    def _steps(self, sheet: SheetWriter, title: str, equations: Iterable[Equation | None]) -> None:
        context = self.result.context
        tests = ((step, self.formulas.condition(step.when, context)) for step in equations if step)
        possible = [(equation, test) for equation, test in tests if test]
        if possible:
            sheet.section(title)
        for equation, test in possible:
            text, step = self.formulas.of(equation.formula), self.result.steps.get(equation.key)
            if test is not True:
                text = f'IF({test},{text},"{NOT_NEEDED}")'
            formula = Formula(text, step.value if step else NOT_NEEDED)
            digits = TONNES if equation.unit == "tCO2e" else _format_for(formula)
            value = Value(formula, step_name(equation), digits)
            unit = show_unit(equation.unit)
            sheet.add(equation.number, equation.label, value, unit, value.name, text)

    def constants(self, sheet: SheetWriter) -> None:
        sheet.headings("Constant", "Value", "Unit", "Name in formulas")
        for constant, name in self.formulas.constants.items():
            amount = constant.value(self.result.context)
            content = Formula(constant.printed, amount) if "/" in constant.printed else amount
            value = Value(content, name, _format_for(content))
            sheet.add(constant.label, value, show_unit(constant.unit), name)

    def facts(self, sheet: SheetWriter) -> None:
        title = "From the records and the instruments"
        sheet.headings(title, "Unit", "Name in formulas", "Value", "First day", "Last day")
        for fact, name in self.formulas.facts.items():
            cells = records.fact_cells(fact, name, self.result, sheet.row)
            sheet.add(fact.label, show_unit(fact.unit), name, *cells)
        if not self.formulas.facts:
            sheet.line("No value of this period comes from records or is corrected.")


def _format_for(content: Plain | Formula) -> str:
    value = content.value if isinstance(content, Formula) else content
    if not isinstance(value, Decimal):
        return "General"
    if abs(value) < 1000:
        is_long = len(value.normalize().as_tuple().digits) > 7
        return "0." + "0" * (6 - value.adjusted()) if is_long else "General"
    return "#,##0" if value == value.to_integral_value() else TONNES
