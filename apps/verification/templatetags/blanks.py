from django import template

from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedParameter, StatedPlan

from ..blanks import lacks_reason, lacks_source

register = template.Library()
register.filter(lacks_source)
register.filter(lacks_reason)


@register.filter
def has_evidence(statement: Statement, parameter: StatedParameter) -> bool:
    addresses = (address for file in statement.evidence for address in file.addresses)
    return any(address.partition(".")[0] == parameter.key for address in addresses)


@register.filter
def has_row_source(parameter: StatedParameter) -> bool:
    return any(cell.source for row in parameter.rows for cell in row.cells)


@register.filter
def how_and_when(plan: StatedPlan) -> str:
    """Leave out a method that the methodology omits: it would read as the participants' blank."""
    if plan.method == "Not stated":
        return plan.frequency
    return f"{plan.method}, {plan.frequency.lower()}"
