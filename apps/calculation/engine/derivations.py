"""From what was entered to the values that enter the equations.

A fuel's volume or energy becomes its mass. Records replace typed values, which then serve as
cross-checks. Days without a valid calibration then move a value against the project. Each
replacement is an equation, and a step in the trace.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from ..language.catalogue import Ratio, slots
from ..language.checks import Check, Level
from ..language.context import Context, MissingError
from ..language.entries import Address, Entries, Entry, row_ids
from ..language.expressions import Equation, Expression, Fact, InRow, highest, in_unit
from ..language.messages import gettext as _
from ..language.numbers import show
from ..language.parameters import Number
from ..language.units import convert, with_unit
from ..records.deliveries import DELIVERIES
from ..records.monthly import check_readings, monthly_facts, total_of
from ..records.survey import Figure, Survey
from .corrections import Corrector
from .inputs import setting_of

DERIVATIONS = (".derived", ".corrected")  # how the keys of these steps end
CROSS_CHECK = Decimal("0.01")


class Derivation(NamedTuple):
    """How a value came about, where it is not simply what was typed."""

    records: str = ""  # their kind, or readings, totals or helpers; blank for a typed value
    derived: Equation | None = None
    corrected: Equation | None = None

    @property
    def last(self) -> Equation | None:
        return self.corrected or self.derived


@dataclass
class Derived:
    context: Context
    derivations: dict[Address, Derivation]
    checks: list[Check]


def derive(context: Context) -> Derived:
    methodology, derived = setting_of(context).methodology, _Deriver(context).run()
    corrected = [at for at, derivation in derived.derivations.items() if derivation.corrected]
    if not (corrected and methodology.drops_favourable_corrections):
        return derived
    # Less ethanol is a gain where each litre emits more than it saves.
    dropped: set[Address] = set()
    with suppress(MissingError, ArithmeticError):
        result = _result(derived)
        for address in corrected:
            without = _Deriver(context, {*dropped, address}).run()
            if methodology.scheme.gain(result, over=(as_measured := _result(without))) > 0:
                derived, result = without, as_measured
                dropped.add(address)
    return derived


def _result(derived: Derived) -> Decimal:
    context = derived.context.with_entries(derived.context.entries)
    return setting_of(context).methodology.result.value(context)


def derive_ratios(context: Context, ratios: Mapping[Number, Ratio]) -> Derived:
    """Derive these ratios and nothing else, for values that have had their records applied."""
    deriver = _Deriver(context)
    deriver.from_totals(ratios)
    return Derived(deriver.context, deriver.derivations, deriver.checks)


def _step_for(
    number: Number, here: Context, ending: str, label: str, formula: Expression, mark: str = ""
) -> Equation:
    key, symbol = f"{number.address(here)}.{ending}", number.symbol + mark
    formula = InRow(formula, here.row) if here.row else formula
    return Equation(key=key, label=label, symbol=symbol, unit=number.unit, formula=formula)


class _Deriver:
    def __init__(self, context: Context, uncorrected: Collection[Address] = ()) -> None:
        self.project, self.period = setting_of(context).project, setting_of(context).period
        self.methodology, self.span = self.project.methodology, self.period.span
        self.entered: Entries = context.entries
        self.entries = dict(context.entries)
        self.context = context.with_entries(self.entries)
        self.uncorrected = uncorrected
        self.derivations: dict[Address, Derivation] = {}
        self.checks: list[Check] = []

    def run(self) -> Derived:
        self._from_deliveries()
        for address, entry in self.entered.items():
            if entry.value is None and entry.given is not None:
                self._from_other_kind(address, entry.given)
        for address in [address for address, entry in self.entered.items() if entry.months]:
            number = self.methodology.parameter_at(address)
            assert isinstance(number, Number)
            self._from_readings(number, self.context.in_row(address.row))
        for survey in self.methodology.surveys:
            self._from_survey(survey)
        if not self.project.instruments:
            self.from_totals(self.methodology.ratios)
        else:
            corrector = Corrector(self.project, self.period, self.checks)
            # A ratio follows from the corrected totals, and may then need a correction itself.
            self._correct(corrector, ratios=False)
            self.from_totals(self.methodology.ratios)
            self._correct(corrector, ratios=True)
            corrector.check_named_rows(self.context)
        return Derived(self.context, self.derivations, self.checks)

    def from_totals(self, ratios: Mapping[Number, Ratio]) -> None:
        for number, (total, formula, records) in ratios.items():
            if total.is_given(self.context) and number.when.answer(self.context):
                # Without the figure to divide by, or with 0 for it, the ratio stays as typed.
                with suppress(MissingError, ArithmeticError):
                    self._set(number, self.context, records, formula)

    def _numbers(self) -> Iterator[tuple[Number, Context]]:
        for parameter, here in slots(self.methodology.monitored_parameters.values(), self.context):
            if isinstance(parameter, Number):
                yield parameter, here

    def _from_deliveries(self) -> None:
        if (deliveries := self.period.deliveries) and (sales := self.methodology.sales):
            unit, host = sales.unit.symbol, self.project.host_country
            counted = deliveries.summary.counted(self.span, host, "Σ(delivered)", unit)
            formula = in_unit(counted, unit, sales.volume.unit)
            self._set(sales.volume, self.context, DELIVERIES, formula)

    def _from_other_kind(self, address: Address, given: Decimal) -> None:
        number, entry = self.methodology.parameter_at(address), self.entered[address]
        here = self.context.in_row(address.row)
        if not (isinstance(number, Number) and (way := number.conversion_for(entry.unit))):
            return
        name, unit = self._name(number, here), way.units[0]
        amount, label = convert(given, entry.unit, unit), f"{name}, {_(way.name)}"
        formula = way.applied_to(Fact(f"{address}:typed", label, way.symbol, unit, amount))
        as_typed = {"name": name, "amount": with_unit(show(given), entry.unit)}
        with suppress(MissingError):  # the density or the heating value is reported by itself
            if entry.months:  # so it is only a cross-check
                self.entries[address] = replace(entry, value=formula.value(here))
            else:
                self._set(number, here, "", formula, _("%(name)s, from %(amount)s") % as_typed)

    def _from_readings(self, number: Number, here: Context) -> None:
        address = number.address(here)
        entry = self.entered[address]
        if not number.may_apply(here):
            return
        self.checks += check_readings(number, address, entry, self.span)
        facts = monthly_facts(number, address, entry, self.span)
        if address in self.derivations:
            if facts:
                total = sum((fact.amount for fact in facts.values()), Decimal(0))
                wording = _(
                    "The readings add up to %(other)s, but the deliveries' %(used)s is used."
                )
                used = number.amount(here)
                self._cross_check(number, here, Entry(total), used, "readings-differ", wording)
        elif facts and not number.lacks_factor(here):
            self._set(number, here, "readings", total_of(number, facts.values()))
        else:
            self.entries[address] = replace(entry, value=None)

    def _from_survey(self, survey: Survey) -> None:
        records = self.period.records.get(survey.key)
        for figure, formula in survey.formulas(records.summary) if records else ():
            parameter = self.methodology.parameter_at(Address(figure.key, "", figure.column))
            assert isinstance(parameter, Number)
            if figure.row_name:
                self._into_row(parameter, survey, figure, formula)
            elif parameter.keeps_larger and parameter.is_given(self.context):
                self._keep_larger(parameter, survey, formula)
            else:
                self._set(parameter, self.context, survey.key, formula)

    def _keep_larger(self, number: Number, survey: Survey, surveyed: Expression) -> None:
        typed = self.context.entry(number.address(self.context))
        amount = number.amount(self.context)
        wording = _("%(other)s was typed and the survey gives %(used)s. The larger is used.")
        found = surveyed.value(self.context)
        self._cross_check(number, self.context, typed, found, "typed-differs", wording)
        label = _("%s, as typed") % _(number.label)
        as_typed = Fact(f"{number.key}:typed", label, "typed", number.unit, amount)
        self._set(number, self.context, survey.key, highest(surveyed, as_typed))

    def _into_row(self, cell: Number, survey: Survey, figure: Figure, formula: Expression) -> None:
        for row in map(self.context.in_row, row_ids(self.entries, figure.key)):
            name = self.methodology.name_of(Address(figure.key, row.row), row)
            if name.casefold() == figure.row_name.casefold():
                return self._set(cell, row, survey.key, formula)
        message = _(figure.no_row) % figure.row_name
        return self.checks.append(Check(Level.MISSING, Address(figure.key), message))

    def _set(
        self, number: Number, here: Context, records: str, formula: Expression, label: str = ""
    ) -> None:
        address = number.address(here)
        equation = _step_for(number, here, "derived", label or self._name(number, here), formula)
        value = equation.value(self.context)
        typed = here.entry(address)
        self.derivations[address] = Derivation(records, equation)
        self.entries[address] = replace(here.entry(address), value=value, unconfirmed=False)
        if not number.may_apply(here):
            return
        if value not in number.range:
            values = {"value": number.show(value), "range": number.range.describe(number.unit)}
            message = _("The records give %(value)s, but it must be %(range)s.") % values
            self.checks.append(Check(Level.ERROR, address, message))
            self.entries[address] = replace(self.entries[address], value=None)
        elif typed.value is not None and not number.keeps_larger:
            wording = _("%(other)s was typed, but the records give %(used)s, which is used.")
            self._cross_check(number, here, typed, value, "typed-differs", wording)

    def _cross_check(
        self, number: Number, here: Context, other: Entry, used: Decimal, code: str, wording: str
    ) -> None:
        """Two figures agree if they differ by no more than the other one's rounding, up to 1%."""
        assert isinstance(other.value, Decimal)
        given = other.given or other.value
        last_digit = Decimal(1).scaleb(min(int(given.as_tuple().exponent), 0))
        rounding = last_digit / 2 * other.value / given if given else Decimal(0)
        if abs(other.value - used) > min(rounding, used * CROSS_CHECK):
            message = wording % {"other": number.show(other.value), "used": number.show(used)}
            address = number.address(here)
            self.checks.append(Check.warning(code, address, message, other.value, used))

    def _correct(self, corrector: Corrector, *, ratios: bool) -> None:
        ratio_keys = {number.key for number in self.methodology.ratios}
        for number, here in self._numbers():
            address = number.address(here)
            if not number.conservative_direction or (address.key in ratio_keys) is not ratios:
                continue
            if not number.is_given(here) or not number.may_apply(here):
                continue
            derivation = self.derivations.get(address, Derivation())
            amount = number.amount(here)
            typed = Fact(str(address), _("As measured"), number.symbol, number.unit, amount)
            measured = derivation.derived or typed
            is_dropped = address in self.uncorrected
            formula = corrector.formula(number, here, measured, derivation.records, is_dropped)
            if formula is not None:
                label = _("%s, corrected for calibration") % self._name(number, here)
                equation = _step_for(number, here, "corrected", label, formula, mark="′")
                self.derivations[address] = derivation._replace(corrected=equation)
                value = equation.value(here)
                self.entries[address] = replace(here.entry(address), value=value, measured=amount)

    def _name(self, number: Number, here: Context) -> str:
        return self.methodology.name_of(number.address(here), self.context)
