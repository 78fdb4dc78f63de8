"""What goes into a step, so that a reader can follow it down to the entered values."""

from typing import NamedTuple

from apps.calculation.language.trace import Step, Term
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedValue


class Operand(NamedTuple):
    term: Term
    name: str
    step: Step | None = None
    value: StatedValue | None = None


def operands(statement: Statement, step: Step) -> list[Operand]:
    """List the numbers in the formula, then whatever only decided which formula applies."""
    values = statement.named_values()
    leaves = {leaf.key or leaf.symbol: leaf for leaf in step.formula.leaves()}
    tables = {key.partition(".")[0] for key in leaves}
    for key in step.consulted:
        if key not in tables:
            leaves[key] = Term("step" if key in statement.steps else "input", key=key)
    found = []
    for key, term in leaves.items():
        if term.op == "step":
            found.append(Operand(term, statement.steps[key].label, step=statement.steps[key]))
        elif term.op == "input" and key in values and values[key][1].origin != "absent":
            found.append(Operand(term, values[key][0], value=values[key][1]))
        elif term.label:
            found.append(Operand(term, term.label))
    return found
