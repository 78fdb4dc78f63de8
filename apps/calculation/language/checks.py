"""What a check says of a value, and the conditions on which a result depends."""

from collections.abc import Callable, Iterable
from decimal import Context as Precision
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct

from .conditions import ALWAYS, Condition
from .context import Context
from .entries import Address
from .numbers import plain
from .parameters import Parameter

_SEVEN_DIGITS = Precision(prec=7)


class Level(StrEnum):
    MISSING = "missing"  # no result yet
    ERROR = "error"  # no result
    NOT_APPLICABLE = "not-applicable"  # a result, and no credits
    WARNING = "warning"
    TO_SUBMIT = "to-submit"  # a result, but something is owed before submitting


class Check(Struct, frozen=True):
    level: Level
    address: Address
    message: str
    # With the address, these identify a warning in any language and under any row name.
    code: str = ""
    numbers: tuple[str, ...] = ()

    @classmethod
    def warning(cls, code: str, address: Address, message: str, *numbers: object) -> "Check":
        texts = (plain(_SEVEN_DIGITS.plus(n)) if isinstance(n, Decimal) else n for n in numbers)
        return cls(Level.WARNING, address, message, code, tuple(map(str, texts)))


# A rule that reaches a missing value is skipped: that value is reported by itself.
Rule = Callable[[Context], Iterable[Check]]


class Requirement(NamedTuple):
    """A condition on which credits depend."""

    parameter: Parameter
    condition: Condition
    statement: str
    failure: str  # if blank, the value's own comment says why
    when: Condition = ALWAYS

    @property
    def is_kept(self) -> Condition:
        return self.condition if self.when is ALWAYS else ~self.when | self.condition
