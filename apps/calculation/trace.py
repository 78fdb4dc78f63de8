"""The record that evaluating leaves. It is plain data, so a frozen copy outlives the code."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from msgspec import Struct

Operator = Literal["+", "-", "*", "/", "min", "max", "whole", "sum", "cases"]
Leaf = Literal["input", "step", "brought-forward", "fact", "constant", "nothing"]


class Term(Struct, frozen=True, omit_defaults=True):
    """One node of a formula. In an outline, which shows symbols only, inputs have no value."""

    op: Operator | Leaf
    value: Decimal | None = None
    args: "tuple[Term, ...]" = ()
    key: str = ""
    symbol: str = ""
    unit: str = ""
    label: str = ""
    each: "Term | None" = None  # of a sum: the outline of one row's term

    def leaves(self) -> Iterator["Term"]:
        if not self.args:
            yield self
        for arg in self.args:
            yield from arg.leaves()


class Step(Struct, frozen=True, omit_defaults=True):
    key: str
    label: str
    symbol: str
    unit: str
    value: Decimal
    formula: Term
    number: str = ""
    id: str = ""
    notes: tuple[str, ...] = ()  # why each either/or went the way it did
    consulted: tuple[str, ...] = ()  # parameters and steps read, for their numbers or to choose
    readings: tuple[str, ...] = ()
