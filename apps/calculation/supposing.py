"""A stated period worked out again with some values changed. Nothing on record moves."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from .engine import Balances, PeriodResult, calculate_period
from .inputs import Address, CreditingInputs, Entry, PeriodInputs, ProjectInputs
from .methodologies import METHODOLOGIES
from .periods import CreditingKind
from .statement import Statement

Changes = Mapping[Address, Decimal | bool | str]


def values_of(statement: Statement) -> dict[Address, Entry]:
    """As they entered the equations, so with records and corrections already applied."""
    entries = {}
    for _parameter, row, value in statement.values():
        if row:
            entries[Address.parse(row.address)._replace(column="name")] = Entry(row.name)
        if value.origin == "entered":
            stated = value.answer if value.number is None else value.number
            entries[Address.parse(value.address)] = Entry(stated)
    return entries


def suppose(
    statement: Statement, changes: Changes, balances: Balances | None = None
) -> PeriodResult:
    """A table that is changed as a whole loses its rows."""
    methodology = METHODOLOGIES[statement.project.methodology]
    kept = {at: each for at, each in values_of(statement).items() if Address(at.key) not in changes}
    values = kept | {address: Entry(value) for address, value in changes.items()}
    # A ratio that is changed must not be derived from its totals again.
    ratios = {n: ratio for n, ratio in methodology.ratios.items() if Address(n.key) not in changes}
    if len(ratios) < len(methodology.ratios):
        methodology = replace(methodology, ratios=ratios)
    period = PeriodInputs(statement.start, statement.end, values)
    stated = statement.crediting
    project = ProjectInputs(
        name=statement.project.name,
        methodology=methodology,
        host_country=statement.project.country_code,
        fixed={},
        crediting_periods=(
            CreditingInputs(CreditingKind(stated.kind), stated.start, stated.years, {}, (period,)),
        ),
    )
    return calculate_period(project, 1, balances or statement.figures.brought_forward)


def effect(statement: Statement, changes: Changes) -> Decimal | None:
    """On the reductions that count. None if the changed values give no result."""
    before, after = (suppose(statement, each).steps.get("counted") for each in ({}, changes))
    return after.value - before.value if before and after else None
