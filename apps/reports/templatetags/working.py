from django import template

from apps.calculation.statement import Statement
from apps.calculation.trace import Step

from .. import charts, notation, operands

register = template.Library()

register.filter("in_symbols", notation.in_symbols)
register.filter("with_numbers", notation.with_numbers)
register.filter("operands", operands.operands)
register.filter("waterfall", charts.waterfall)


@register.filter
def step(statement: Statement, key: str) -> Step | None:
    return statement.steps.get(key)
