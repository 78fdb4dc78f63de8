"""Yes/no questions about a period's values: when a value is needed, which formula applies."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from .context import MissingError, Scope


class Condition(ABC):
    @abstractmethod
    def holds(self, scope: Scope) -> bool:
        """Raises MissingError while the answer is open."""

    def answer(self, scope: Scope) -> bool | None:
        try:
            return self.holds(scope)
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
    """About a choice, or about which values there are, and not about a number."""

    ask: Callable[[Scope], bool]
    text: str

    def holds(self, scope: Scope) -> bool:
        return self.ask(scope)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Not(Condition):
    condition: Condition

    def holds(self, scope: Scope) -> bool:
        return not self.condition.holds(scope)

    def __str__(self) -> str:
        return f"not ({self.condition})"


@dataclass(frozen=True)
class Joined(Condition):
    word: Literal["and", "or"]
    left: Condition
    right: Condition

    def holds(self, scope: Scope) -> bool:
        decisive = self.word == "or"
        try:
            if self.left.holds(scope) is decisive:
                return decisive
        except MissingError:
            # One side can settle the question while the other still lacks a value.
            if self.right.answer(scope) is decisive:
                return decisive
            raise
        return self.right.holds(scope)

    def __str__(self) -> str:
        sides = (f"({s})" if isinstance(s, Joined) else str(s) for s in (self.left, self.right))
        return f" {self.word} ".join(sides)


ALWAYS = Question(lambda _scope: True, "always")
NEVER = Question(lambda _scope: False, "never")
