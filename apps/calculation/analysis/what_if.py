"""A stated period worked out again with some values changed. Nothing on record moves."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal, localcontext

from ..engine.derivations import Derived, derive_ratios
from ..engine.evaluation import PeriodResult, conclude
from ..engine.figures import Balances
from ..engine.inputs import CreditingInputs, PeriodInputs, ProjectInputs, Setting, setting_of
from ..engine.methodology import Methodology
from ..language.catalogue import Ratio
from ..language.context import Context, MissingError
from ..language.entries import BLANK, Address, Entry
from ..language.expressions import Fact, replayed
from ..language.messages import gettext as _
from ..language.numbers import ARITHMETIC
from ..language.parameters import Number
from ..language.trace import Term
from ..statement.schema import Statement
from ..statement.values import StatedValue

Changes = Mapping[Address, Decimal | bool | str | None]


def values_of(statement: Statement) -> dict[Address, Entry]:
    """Return the values as they entered the equations, with records and corrections applied."""
    entries = {}
    for _parameter, row, value in statement.values():
        if row:
            entries[Address.parse(row.address)._replace(column="name")] = Entry(row.name)
        if value.origin == "entered":
            said = value.text if value.is_prose else value.answer
            entries[Address.parse(value.address)] = Entry(
                said if value.number is None else value.number,
                given=value.given,
                unit=value.given_unit,
                source=value.source,
                comment=value.comment,
                months=value.months,
                measured=_before_correction(statement, value) if value.is_corrected else None,
            )
    return entries


def _before_correction(statement: Statement, value: StatedValue) -> Decimal | None:
    if derived := statement.steps.get(f"{value.address}.derived"):
        return derived.value
    leaves = statement.steps[value.step].formula.leaves()
    return next(leaf.value for leaf in leaves if leaf.key == value.address)


def context_of(
    statement: Statement, edition: Methodology, balances: Balances | None = None
) -> Context:
    """Return the stated values, ready for the equations of their own edition or of another."""
    entries, stated = values_of(statement), statement.crediting
    period = PeriodInputs(statement.start, statement.end, entries)
    crediting = CreditingInputs(stated.kind, stated.start, stated.years, {}, (period,))
    name, country = statement.project.name, statement.project.country_code
    instruments = tuple(listed.instrument for listed in statement.instruments)
    project = ProjectInputs(name, edition, country, {}, (crediting,), instruments=instruments)
    setting = Setting(project, crediting, period, statement.number)
    return Context(entries, balances or statement.figures.brought_forward, setting)


def _changed(statement: Statement, stated: Context, changes: Changes) -> Derived:
    """Apply changes, each as it should enter the equations. A changed table loses its rows."""
    kept = {at: entry for at, entry in stated.entries.items() if Address(at.key) not in changes}
    changed = {at: _with_value(stated.entry(at), value) for at, value in changes.items()}
    context = stated.with_entries(kept | changed)
    converted = dict(_converted_again(statement, context, changes))
    context = context.with_entries({**context.entries, **converted})
    from_totals = {of.key for of in statement.parameters if of.value.records == "totals"}
    ratios = {
        number: _still_corrected(number, ratio, stated)
        for number, ratio in setting_of(stated).methodology.ratios.items()
        if Address(number.key) not in changes
        and (number.key not in from_totals or _amount(ratio, context) != _amount(ratio, stated))
    }
    # What was derived before is no typed figure to check the new one against.
    stale = {Address(number.key) for number, ratio in ratios.items() if _amount(ratio, context)}
    entries = {at: entry for at, entry in context.entries.items() if at not in stale}
    return derive_ratios(context.with_entries(entries), ratios)


def _converted_again(
    statement: Statement, context: Context, changes: Changes
) -> Iterator[tuple[Address, Entry]]:
    """Yield the amounts whose density or heating value is changed, from their own steps."""
    rows = {at.whole_row for at in changes if at.row}
    for at, entry in context.entries.items():
        if at.whole_row not in rows or at in changes or f"{at}.derived" not in statement.steps:
            continue
        number, row = setting_of(context).methodology.parameter_at(at), context.in_row(at.row)
        assert isinstance(number, Number)
        if number.lacks_factor(row):
            yield at, replace(entry, value=None)
        elif factors := [conversion.factor for conversion in number.conversions_in(entry)]:
            known = {str(factor.address(row)): factor.value(row) for factor in factors}
            known[f"{at}.derived"] = amount = _step_with(statement, f"{at}.derived", known)
            if entry.measured is None:
                yield at, replace(entry, value=amount)
            else:
                corrected = _step_with(statement, f"{at}.corrected", known)
                yield at, replace(entry, value=corrected, measured=amount)


def _step_with(statement: Statement, key: str, known: Mapping[str, Decimal]) -> Decimal:
    def leaf(term: Term) -> Decimal:
        assert term.value is not None
        return known.get(term.key, term.value)

    return replayed(statement.steps[key].formula, leaf)


def _with_value(entry: Entry, value: Decimal | bool | str | None) -> Entry:
    if value == entry.value:
        return entry
    measured = None
    if entry.measured and isinstance(entry.value, Decimal) and isinstance(value, Decimal):
        measured = value * entry.measured / entry.value
    return replace(BLANK, value=value, source=entry.source, months=entry.months, measured=measured)


def _amount(ratio: Ratio, context: Context) -> Decimal | None:
    with suppress(MissingError, ArithmeticError):
        return ratio.formula.value(context)
    return None


def _still_corrected(number: Number, ratio: Ratio, stated: Context) -> Ratio:
    measured = stated.entry(number.address(stated)).measured
    if not measured:
        return ratio
    key, label = f"{number.key}:correction", _("Correction for calibration")
    correction = Fact(key, label, "k", "", number.amount(stated) / measured)
    return ratio._replace(formula=ratio.formula * correction)


class WhatIf:
    """Tries changes on a statement, with the edition in which it was calculated."""

    def __init__(self, statement: Statement, methodology: Methodology) -> None:
        self.statement, self.methodology = statement, methodology.at_edition(statement.edition)
        self.context = context_of(statement, self.methodology)
        self.counted = statement.steps.get(methodology.scheme.counted)

    def result(self, changes: Changes, balances: Balances | None = None) -> PeriodResult:
        with localcontext(ARITHMETIC):
            stated = context_of(self.statement, self.methodology, balances)
            derived = _changed(self.statement, stated, changes)
            return conclude(derived.context.entries, derived)

    def effect(self, changes: Changes, balances: Balances | None = None) -> Decimal | None:
        """Return the change in what counts, or None if there would be no result."""
        return self.change_to(self.result(changes, balances))

    def change_to(self, result: PeriodResult) -> Decimal | None:
        before, after = self.counted, result.steps.get(self.methodology.scheme.counted)
        return ARITHMETIC.subtract(after.value, before.value) if before and after else None

    def quick_effect(self, changes: Changes) -> Decimal:
        """Return the change in what counts without running the checks. May raise MissingError."""
        assert self.counted
        equation = next(e for e in self.methodology.equations if e.key == self.counted.key)
        with localcontext(ARITHMETIC):
            tried = _changed(self.statement, self.context, changes).context
            return equation.value(tried) - self.counted.value

    def name_of(self, lacking: MissingError) -> str:
        parameter = self.methodology.find(lacking.address)
        return _(parameter.label) if parameter else lacking.address.key
