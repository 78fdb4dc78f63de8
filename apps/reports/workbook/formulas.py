"""Translates equations into spreadsheet formulas over defined names."""

import re
from decimal import Decimal

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.conditions import Condition, Joined, Not
from apps.calculation.language.context import Context
from apps.calculation.language.entries import Address
from apps.calculation.language.expressions import (
    PERCENT,
    BroughtForward,
    Built,
    Comparison,
    Constant,
    Equation,
    Expression,
    Fact,
    InRow,
    Operation,
    Sum,
    When,
)
from apps.calculation.language.parameters import AsMeasured, IsYes, Number
from apps.calculation.language.row_equations import RowEquation
from apps.calculation.language.trace import BINDING, Step
from apps.calculation.language.units import convert

_TIGHT = 3


def defined_name(text: str) -> str:
    name = re.sub(r"[^A-Za-z0-9]+", "_", text.translate(str.maketrans("₂₄", "24"))).strip("_")
    # `ef1` would be the cell in column EF, so no spreadsheet allows it as a name.
    return re.sub(r"^([A-Za-z]{1,3})([0-9]+)$", r"\1_\2", name)


def step_name(equation: Equation | Step) -> str:
    return defined_name(f"step_{equation.key}")


class Formulas:
    """Notes the constants and facts that it meets, since each of them needs a cell."""

    def __init__(self, result: PeriodResult) -> None:
        self.result = result
        self.constants: dict[Constant, str] = {}
        self.facts: dict[Fact, str] = {}
        self.named_conditions: dict[Condition, str] = {}
        self._derived = {d.derived: at for at, d in result.derivations.items() if d.derived}

    def of(self, expression: Expression) -> str:
        return self._text(expression, self.result.context)[0]

    def input_of(self, derived: Equation) -> str:
        """A derivation works in percent, while an input cell holds a fraction."""
        name = step_name(derived)
        return f"{name}/{self._constant(PERCENT)}" if derived.unit == "%" else name

    def _text(self, node: Expression, context: Context) -> tuple[str, int]:
        """Return the formula, and how tightly it binds."""
        match node:
            case Number():
                return self._number(node, node.address(context))
            case AsMeasured(number):
                return self._number(number, number.address(context), is_corrected=False)
            case Built():
                return self._text(node.build(context.for_a_step()), context)
            case InRow():
                return self._text(node.formula, context.in_row(node.row))
            case RowEquation():
                return step_name(node.in_row(context)), _TIGHT
            case Equation() if node in self._derived:
                return self._entered(self._derived[node], node.unit)
            case Equation():
                return step_name(node), _TIGHT
            case Constant():
                return self._constant(node), _TIGHT
            case Fact() if Address.parse(node.key) in self.result.derivations:
                return self._entered(Address.parse(node.key), node.unit)
            case Fact():
                return self.facts.setdefault(node, self._fresh(node.symbol, self.facts)), _TIGHT
            case BroughtForward():
                return defined_name(node.key), _TIGHT
            case Operation():
                return self._operation(node, context)
            case When():
                return self._when(node, context)
            case Sum():
                rows = filter(node.where.holds, map(context.in_row, node.rows(context)))
                terms = [self._text(node.term, row)[0] for row in rows]
                return ("+".join(terms), 1) if terms else ("0", _TIGHT)
        raise TypeError(node)

    def _entered(self, address: Address, unit: str) -> tuple[str, int]:
        name = defined_name(str(address))
        return (f"{name}*{self._constant(PERCENT)}", 2) if unit == "%" else (name, _TIGHT)

    def _number(
        self, number: Number, address: Address, *, is_corrected: bool = True
    ) -> tuple[str, int]:
        derivation = self.result.derivations.get(address)
        corrected = derivation.corrected if derivation and is_corrected else None
        name = self.input_of(corrected) if corrected else defined_name(str(address))
        factor = 1 if number.unit == "%" else convert(Decimal(1), number.unit, number.working_unit)
        if factor == 1:
            return name, 2 if "/" in name else _TIGHT
        small, large = (number.unit, number.working_unit)[:: 1 if factor < 1 else -1]
        per = Constant(f"{convert(Decimal(1), large, small)}", label=f"{small} in one {large}")
        return f"{name}{'/' if factor < 1 else '*'}{self._constant(per)}", 2

    def _constant(self, constant: Constant) -> str:
        if not constant.label:
            return constant.printed
        wanted = "_".join(constant.label.partition(" (")[0].split()[:7])
        return self.constants.setdefault(constant, self._fresh(wanted, self.constants))

    @staticmethod
    def _fresh(wanted: str, taken: dict[Constant, str] | dict[Fact, str]) -> str:
        stem = defined_name(wanted.replace("Σ", "total")).lower()
        name, number = f"the_{stem}", 1
        while name in taken.values():
            number += 1
            name = f"the_{stem}_{number}"
        return name

    def _operation(self, node: Operation, context: Context) -> tuple[str, int]:
        parts = [self._text(operand, context) for operand in node.operands]
        if node.op == "whole":
            return f"ROUNDDOWN(ROUND({parts[0][0]},6),0)", _TIGHT
        if node.op not in BINDING:
            return f"{node.op.upper()}({','.join(text for text, _binding in parts)})", _TIGHT
        if node.op == "+":
            parts = [part for part in parts if part[0] != "0"] or parts[:1]
        level = BINDING[node.op]
        texts = (
            f"({text})"
            if binding < level or (position and binding == level and node.op != "+")
            else text
            for position, (text, binding) in enumerate(parts)
        )
        return node.op.join(texts), level if len(parts) > 1 else min(parts[0][1], _TIGHT)

    def _when(self, node: When, context: Context) -> tuple[str, int]:
        def branch(which: Expression | None) -> tuple[str, int]:
            return self._text(which, context) if which else ("0", _TIGHT)

        test = self.condition(node.condition, context)
        if isinstance(test, bool):
            return branch(node.then if test else node.otherwise)
        return f"IF({test},{branch(node.then)[0]},{branch(node.otherwise)[0]})", _TIGHT

    def condition(self, node: Condition, context: Context) -> str | bool:
        """Translate a condition. A choice shapes the workbook, so it is settled and not live."""
        if node in self.named_conditions:
            return self.named_conditions[node]
        match node:
            case IsYes():
                return defined_name(node.parameter.key)
            case Comparison(left=left, sign=sign, right=right):
                one, (other, binding) = self._text(left, context)[0], self._text(right, context)
                if isinstance(left, Number) and isinstance(right, Constant) and "/" not in one:
                    return f"{one}{sign}{other}"
                # Binary fractions leave a residue that must not tip a comparison.
                other = other if binding > 1 else f"({other})"
                difference = one if other == "0" else f"{one}-{other}"
                return f"ROUND({difference},7){sign}0"
            case Not():
                test = self.condition(node.condition, context)
                return not test if isinstance(test, bool) else f"NOT({test})"
            case Joined(word=word):
                sides = [self.condition(side, context) for side in (node.left, node.right)]
                live = [side for side in sides if isinstance(side, str)]
                decisive = word == "or"
                if decisive in sides:
                    return decisive
                if not live:
                    return not decisive
                return live[0] if len(live) == 1 else f"{word.upper()}({','.join(live)})"
        return bool(node.answer(context))
