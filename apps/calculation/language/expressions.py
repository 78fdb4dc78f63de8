"""Equations as data. One declaration gives the value, the symbols and the worked numbers."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from functools import cached_property, partial, reduce
from typing import Any

from .conditions import ALWAYS, Condition
from .context import Context, MissingError
from .dates import Span
from .entries import Address
from .messages import gettext_noop
from .numbers import ARITHMETIC, rounded
from .trace import Operator, Step, Term
from .units import convert

NOTHING = Term("nothing", Decimal(0))


class Expression(ABC):
    @abstractmethod
    def evaluate(self, context: Context) -> Term: ...

    @abstractmethod
    def outline(self) -> Term:
        """Return the formula in symbols, with every branch."""

    def value(self, context: Context) -> Decimal:
        return _value_of(self.evaluate(context))

    def __add__(self, other: "Operand") -> "Expression":
        return self._chain("+", other)

    def __sub__(self, other: "Operand") -> "Expression":
        return self._chain("-", other)

    def __rsub__(self, other: int) -> "Expression":
        return _expression(other) - self

    def __mul__(self, other: "Operand") -> "Expression":
        return self._chain("*", other)

    def __truediv__(self, other: "Operand") -> "Expression":
        return Operation("/", (self, _expression(other)))

    def _chain(self, op: Operator, other: "Operand") -> "Expression":
        left = self.operands if isinstance(self, Operation) and self.op == op else (self,)
        return Operation(op, (*left, _expression(other)))

    def above(self, other: "Operand") -> Condition:
        return Comparison(self, ">", _expression(other))

    def at_least(self, other: "Operand") -> Condition:
        return Comparison(self, ">=", _expression(other))

    def at_most(self, other: "Operand") -> Condition:
        return Comparison(self, "<=", _expression(other))

    def differs_from(self, other: "Operand") -> Condition:
        return Comparison(self, "<>", _expression(other))


_TESTS = {">": operator.gt, ">=": operator.ge, "<=": operator.le, "<>": operator.ne}


@dataclass(frozen=True)
class Comparison(Condition):
    left: Expression
    sign: str
    right: Expression

    def holds(self, context: Context) -> bool:
        return bool(_TESTS[self.sign](self.left.value(context), self.right.value(context)))

    def __str__(self) -> str:
        return f" {self.sign} ".join(side.outline().as_text() for side in (self.left, self.right))


Operand = Expression | int


def _expression(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else Constant(str(operand))


def _value_of(term: Term) -> Decimal:
    assert term.value is not None, "an outline has no value"
    return term.value


@dataclass(frozen=True)
class Constant(Expression):
    """A number as the methodology prints it, such as `0.45` or `44/28`."""

    printed: str
    unit: str = ""
    label: str = ""

    def evaluate(self, context: Context) -> Term:
        return self._term

    def outline(self) -> Term:
        return self._term

    @cached_property
    def _term(self) -> Term:
        value = reduce(ARITHMETIC.divide, map(Decimal, self.printed.split("/")))
        return Term("constant", value, symbol=self.printed, unit=self.unit, label=self.label)


@dataclass(frozen=True)
class Fact(Expression):
    """A number that records or the register of instruments supply."""

    key: str
    label: str
    symbol: str
    unit: str
    amount: Decimal

    def evaluate(self, context: Context) -> Term:
        return self.outline()

    def outline(self) -> Term:
        return Term("fact", self.amount, (), self.key, self.symbol, self.unit, self.label)


@dataclass(frozen=True)
class Days(Fact):
    span: Span

    @classmethod
    def of(cls, span: Span, symbol: str, label: str) -> "Days":
        key, days = f"days:{span.start}:{span.end}", Decimal(span.days)
        return cls(key, label, symbol, "days", days, span)


@dataclass(frozen=True)
class Built(Expression):
    """A formula whose terms depend on the period's days and records."""

    build: Callable[[Context], Expression]
    in_words: str

    def evaluate(self, context: Context) -> Term:
        return self.build(context).evaluate(context)

    def outline(self) -> Term:
        return Term("fact", key=self.in_words)


FUNCTIONS: dict[str, Callable[[list[Any]], Decimal]] = {
    "+": partial(reduce, operator.add),
    "sum": lambda values: sum(values, Decimal(0)),
    "-": partial(reduce, operator.sub),
    "*": partial(reduce, operator.mul),
    "/": partial(reduce, operator.truediv),
    "min": min,
    "max": max,
    # Six decimals first, so that 99.9999999… left over from a division counts as 100.
    "whole": lambda values: rounded(values[0], 6).to_integral_value(ROUND_FLOOR),
}


def replayed(term: Term, leaf: Callable[[Term], Decimal]) -> Decimal:
    """Work a traced formula out again, with other values for its leaves."""
    if not term.args:
        return leaf(term)
    return FUNCTIONS[term.op]([replayed(arg, leaf) for arg in term.args])


@dataclass(frozen=True)
class Operation(Expression):
    op: Operator
    operands: tuple[Expression, ...]

    def evaluate(self, context: Context) -> Term:
        op, args, values = self.op, [], []
        for operand in self.operands:
            term = operand.evaluate(context)
            if term is not NOTHING or op != "+":
                args.append(term)
                values.append(term.value)
        if op == "+" and len(args) < 2:
            return args[0] if args else NOTHING
        return Term(op, FUNCTIONS[op](values), tuple(args))

    def outline(self) -> Term:
        return Term(self.op, args=tuple(operand.outline() for operand in self.operands))


def lowest(*operands: Operand) -> Expression:
    return Operation("min", tuple(map(_expression, operands)))


def highest(*operands: Operand) -> Expression:
    return Operation("max", tuple(map(_expression, operands)))


def whole(operand: Expression) -> Expression:
    return Operation("whole", (operand,))


@dataclass(frozen=True)
class When(Expression):
    """One formula or another. Without `otherwise`, the term drops out and counts as 0."""

    condition: Condition
    then: Expression
    otherwise: Expression | None = None
    why: str = ""
    why_not: str = ""

    def evaluate(self, context: Context) -> Term:
        holds = self.condition.holds(context)
        if note := self.why if holds else self.why_not:
            context.notes.append(note)
        branch = self.then if holds else self.otherwise
        return branch.evaluate(context) if branch else NOTHING

    def outline(self) -> Term:
        otherwise = self.otherwise.outline() if self.otherwise else NOTHING
        return Term("cases", args=(self.then.outline(), otherwise), label=str(self.condition))


@dataclass(frozen=True)
class Sum(Expression):
    """A term added up over the rows of a table; see `Table.sum`."""

    key: str
    rows: Callable[[Context], list[str]]
    term: Expression
    where: Condition

    def evaluate(self, context: Context) -> Term:
        rows = map(context.in_row, self.rows(context))
        args = tuple([self.term.evaluate(row) for row in rows if self.where.holds(row)])
        total = FUNCTIONS["sum"]([arg.value for arg in args])
        return Term("sum", total, args, key=self.key, each=self._each)

    @cached_property
    def _each(self) -> Term:
        return self.term.outline()

    def outline(self) -> Term:
        return Term("sum", key=self.key, each=self._each)


@dataclass(frozen=True)
class InRow(Expression):
    """A formula over the cells of one row."""

    formula: Expression
    row: str

    def evaluate(self, context: Context) -> Term:
        return self.formula.evaluate(context.in_row(self.row))

    def outline(self) -> Term:
        return self.formula.outline()


@dataclass(frozen=True, kw_only=True)
class BroughtForward(Expression):
    """A balance that earlier periods hand on. It starts at 0."""

    key: str
    label: str
    symbol: str
    unit: str

    def evaluate(self, context: Context) -> Term:
        if self.key not in context.brought_forward:
            raise MissingError(Address(self.key))
        return self._term(context.brought_forward[self.key])

    def outline(self) -> Term:
        return self._term(None)

    def _term(self, value: Decimal | None) -> Term:
        return Term("brought-forward", value, (), self.key, self.symbol, self.unit, self.label)


@dataclass(frozen=True, kw_only=True, eq=False)
class Equation(Expression):
    key: str
    label: str
    unit: str
    formula: Expression
    number: str = ""  # in the methodology; blank for a step that Stillbook adds
    id: str = ""  # in the monitoring tables, for a calculated parameter
    symbol: str = ""  # as printed, where that differs from the key
    when: Condition = ALWAYS
    interpretations: tuple[str, ...] = ()

    def value(self, context: Context) -> Decimal:
        context.consulted.append(self.key)
        step = context.steps.get(self.key)
        return (step or context.in_force(self.key, self)._work_out(context.for_a_step())).value

    def evaluate(self, context: Context) -> Term:
        return Term("step", self.value(context), (), self.key, self.symbol or self.key, self.unit)

    def outline(self) -> Term:
        return Term("step", None, (), self.key, self.symbol or self.key, self.unit)

    def instances(self, context: Context) -> "list[Equation]":
        """Return the equations that this one stands for in a period."""
        return [self]

    def _work_out(self, context: Context) -> Step:
        formula = self.formula.evaluate(context)
        step = context.steps[self.key] = Step(
            self.key,
            self.label,
            self.symbol or self.key,
            self.unit,
            _value_of(formula),
            formula,
            self.number,
            self.id,
            tuple(context.notes),
            tuple(dict.fromkeys(context.consulted)),
            self.interpretations,
        )
        return step


KG_PER_T = Constant("1000", "kg/t", gettext_noop("Kilograms in a tonne"))
L_PER_KL = Constant("1000", "l/kl", gettext_noop("Litres in a kilolitre"))
PERCENT = Constant("100", "%", gettext_noop("Percent in the whole"))


def in_unit(amount: Expression, unit: str, wanted: str) -> Expression:
    """Convert an amount within a formula, by a constant that the trace shows."""
    factor = convert(Decimal(1), unit, wanted)
    if factor == 1:
        return amount
    small, large = (unit, wanted) if factor < 1 else (wanted, unit)
    per = {KG_PER_T.unit: KG_PER_T, L_PER_KL.unit: L_PER_KL}.get(f"{small}/{large}") or Constant(
        str(convert(Decimal(1), large, small)), f"{small}/{large}", f"{small} in one {large}"
    )
    return amount / per if factor < 1 else amount * per
