from decimal import Decimal
from typing import NamedTuple

from django import template

from apps.calculation.analysis.sensitivity import Interval, effects, interval
from apps.calculation.analysis.tipping_points import TippingPoints, tipping_points
from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.trace import Term
from apps.calculation.statement.schema import StatedFile, StatedInstrument, Statement
from apps.calculation.statement.values import StatedParameter

from .. import charts, notation, operands

register = template.Library()
RANKED = 12

register.filter("in_symbols", notation.in_symbols)
register.filter("with_numbers", notation.with_numbers)
register.filter("operands", operands.operands)
register.filter("waterfall", charts.waterfall)


class Risks(NamedTuple):
    bars: list[charts.Swing]
    interval: Interval | None
    tipping: TippingPoints


@register.filter
def risks(statement: Statement, methodology: Methodology) -> Risks:
    found = effects(statement)
    largest = [(effect.name, effect.change) for effect in found[:RANKED] if effect.change]
    tipping = tipping_points(statement, methodology)
    return Risks(charts.swings(largest), interval(statement, found), tipping)


@register.filter
def cause_bars(statement: Statement) -> list[charts.Swing]:
    return charts.swings([(cause.name, cause.tonnes) for cause in statement.causes])


@register.filter
def total_change(statement: Statement) -> Decimal:
    return sum((cause.tonnes for cause in statement.causes), Decimal(0))


@register.filter
def instrument(statement: Statement, position: int) -> StatedInstrument:
    return statement.instruments[position]


@register.filter
def facts(formula: Term) -> list[Term]:
    return list({leaf.key: leaf for leaf in formula.leaves() if leaf.op == "fact"}.values())


@register.filter
def supports(file: StatedFile, parameter: StatedParameter) -> bool:
    return any(address.partition(".")[0] == parameter.key for address in file.addresses)
