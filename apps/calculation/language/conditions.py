"""Yes/no questions about a period's values: when a value is needed, which formula applies."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from .context import Context, MissingError


class Condition(ABC):
    @abstractmethod
    def holds(self, context: Context) -> bool:
        """Raise MissingError while the answer is open."""

    def answer(self, context: Context) -> bool | None:
        try:
            return self.holds(context)
        except MissingError:
            return None

    def __invert__(self) -> "Condition":
        return Not(self)

    def __and__(self, other: "Condition") -> "Condition":
        return Joined("and", self, other)

    def __or__(self, other: "Condition") -> "Condition":
        return Joined("or", self, other)


@dataclass(frozen=True)
class Question(Condition):
    """A condition about a choice, or about which values there are, and not about a number."""

    ask: Callable[[Context], bool]
    text: str

    def holds(self, context: Context) -> bool:
        return self.ask(context)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Not(Condition):
    condition: Condition

    def holds(self, context: Context) -> bool:
        return not self.condition.holds(context)

    def __str__(self) -> str:
        return f"not ({self.condition})"


@dataclass(frozen=True)
class Joined(Condition):
    word: Literal["and", "or"]
    left: Condition
    right: Condition

    def holds(self, context: Context) -> bool:
        decisive = self.word == "or"
        try:
            if self.left.holds(context) is decisive:
                return decisive
        except MissingError:
            # One side can settle the question while the other still lacks a value.
            if self.right.answer(context) is decisive:
                return decisive
            raise
        return self.right.holds(context)

    def __str__(self) -> str:
        sides = (f"({s})" if isinstance(s, Joined) else str(s) for s in (self.left, self.right))
        return f" {self.word} ".join(sides)


ALWAYS = Question(lambda _context: True, "always")
NEVER = Question(lambda _context: False, "never")
