"""The record that evaluating leaves. It is plain data, so a frozen copy outlives the code."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from msgspec import Struct, field

Operator = Literal["+", "-", "*", "/", "min", "max", "whole", "sum", "cases"]
Leaf = Literal["input", "step", "brought-forward", "fact", "constant", "nothing"]
BINDING = {"+": 1, "-": 1, "*": 2, "/": 2}


# A trace has no cycles, so the garbage collector need not go through its many nodes.
class Term(Struct, frozen=True, omit_defaults=True, gc=False):
    """One node of a formula. In an outline, which shows symbols only, inputs have no value."""

    op: Operator | Leaf
    value: Decimal | None = None
    args: "tuple[Term, ...]" = ()
    key: str = ""
    symbol: str = ""
    unit: str = ""
    label: str = ""
    each: "Term | None" = None  # of a sum: the outline of one row's term

    def as_text(self, needs: int = 0) -> str:
        """Write the term in keys, on one line. `needs` is how tightly the outer term binds."""
        if self.op in BINDING:
            level = BINDING[self.op]
            later = level if self.op in "+*" else level + 1
            parts = (arg.as_text(later if at else level) for at, arg in enumerate(self.args))
            text = f" {self.op} ".join(parts)
            return f"({text})" if level < needs else text
        if self.op == "cases":
            text = f"{self.args[0].as_text(1)} if {self.label} else {self.args[1].as_text(1)}"
            return f"({text})" if needs else text
        if self.each:
            return f"sum over {self.key} of ({self.each.as_text()})"
        if self.args:
            return f"{self.op}({', '.join(arg.as_text() for arg in self.args)})"
        return self.key or (f"({self.symbol})" if "/" in self.symbol else self.symbol) or "0"

    def leaves(self) -> Iterator["Term"]:
        if not self.args:
            yield self
        for arg in self.args:
            yield from arg.leaves()


class Step(Struct, frozen=True, omit_defaults=True, gc=False):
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
    interpretations: tuple[str, ...] = field(default=(), name="readings")
