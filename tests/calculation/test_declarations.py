"""What must hold for any methodology's catalogue and equations."""

import operator
import re
from fractions import Fraction
from functools import reduce

import pytest

from apps.calculation.language.catalogue import parameters_of, slots
from apps.calculation.language.parameters import Number, Table
from apps.calculation.language.units import pint_unit, registry, same_kind
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.schema import decode, encode

from ..files import CASE_NAMES, case, results_of

OPERATIONS = {
    "+": operator.add,
    "sum": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "min": min,
    "max": max,
}


def quantity(value, unit):
    return registry().Quantity(Fraction(value), pint_unit(unit))


def with_pint(term, entered):
    """Starts from the values in the catalogue's units, so the conversions are checked too."""
    if term.op == "input":
        return entered[term.key]
    if not term.args or term.op == "whole":
        # A bare zero fits any unit.
        unit = term.unit.replace("days", "")  # only ever divided by other days
        return quantity(term.value, unit) if term.value or term.unit else 0
    return reduce(OPERATIONS[term.op], (with_pint(arg, entered) for arg in term.args))


def test_every_equation_has_the_unit_and_scale_that_it_declares():
    proven = set()
    for result in (result for name in CASE_NAMES for result in results_of(case(name))):
        methodology = result.project.methodology
        entered = {
            str(number.address(context)): quantity(number.amount(context), number.unit)
            for number, context in slots(methodology.parameters.values(), result.context)
            if isinstance(number, Number) and (number.is_given(context) or number.default)
        }
        for step in result.steps.values():
            if step.value:
                formula = step.formula.args[0] if step.formula.op == "whole" else step.formula
                physical = with_pint(formula, entered).to(pint_unit(step.unit)).magnitude
                assert abs(physical / Fraction(formula.value) - 1) < 1e-20, step.key
                proven.add((methodology.key, step.key.rpartition(".")[2]))
    declared = {(key, e.key) for key, known in METHODOLOGIES.items() for e in known.equations}
    # All methodologies share the ledger, and the cane cases have a deficit.
    assert ("cane-lca", "deficit_carried") in proven
    assert {step for _key, step in declared - proven} <= {"deficit_carried"}


def ids_of(methodology):
    parameters = parameters_of(methodology.monitored).values()
    columns = [
        column
        for parameter in parameters
        if isinstance(parameter, Table)
        for column in parameter.columns
    ]
    labels = " ".join(declared.id for declared in (*parameters, *columns, *methodology.equations))
    return set(re.findall(r"\d+[abA]?", labels))


def test_cane_has_every_monitoring_id():
    doubled = {"1b", "11A", "33a", "33b", "34a", "34b", "35a", "35b"}
    plain = {str(number) for number in range(1, 43) if number not in (31, 33, 34, 35)}
    assert ids_of(METHODOLOGIES["cane-lca"]) == plain | doubled


def test_rice_has_every_monitoring_id():
    assert ids_of(METHODOLOGIES["rice"]) == {str(number) for number in range(1, 16)}


@pytest.mark.parametrize("methodology", METHODOLOGIES.values(), ids=METHODOLOGIES)
def test_a_catalogue_is_consistent(methodology):
    sections = methodology.fixed + methodology.monitored
    keys = [declared.key for section in sections for declared in section.parameters]
    keys += [equation.key for equation in methodology.equations]
    assert len(keys) == len(set(keys))
    interpretations = {reading.id for reading in methodology.interpretations}
    for declared in (*methodology.parameters.values(), *methodology.equations):
        assert set(declared.interpretations) <= interpretations
    for parameter in methodology.parameters.values():
        assert parameter.help or parameter.hint, parameter.key
        for number in getattr(parameter, "columns", [parameter]):
            if isinstance(number, Number):
                assert not (number.carries_over and number.is_cumulative), (
                    "an amount must never be carried"
                )
                units = number.unconverted.units
                assert all(same_kind(unit, number.unit) or "%" in units for unit in units)
                for reference in number.references:
                    value = number.entry(reference.number, reference.unit).value
                    assert value in (number.usual or number.range), (number.key, reference)


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_statement_survives_being_stored(name):
    for result in results_of(case(name)):
        statement = build_statement(result)
        assert decode(encode(statement)) == statement
