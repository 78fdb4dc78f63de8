"""Yes/no questions about a period's values: when a value is needed, which formula applies."""

from collections.abc import Callable
from dataclasses import dataclass

from .scope import MissingError, Scope


@dataclass(frozen=True)
class Condition:
    holds: Callable[[Scope], bool]  # raises MissingError while the answer is open
    text: str

    def answer(self, scope: Scope) -> bool | None:
        try:
            return self.holds(scope)
        except MissingError:
            return None

    def __invert__(self) -> "Condition":
        return Condition(lambda scope: not self.holds(scope), f"not ({self.text})")

    def __and__(self, other: "Condition") -> "Condition":
        return self._joined(other, "and", decisive=False)

    def __or__(self, other: "Condition") -> "Condition":
        return self._joined(other, "or", decisive=True)

    def _joined(self, other: "Condition", word: str, *, decisive: bool) -> "Condition":
        def holds(scope: Scope) -> bool:
            # One side can settle the question while the other still lacks a value.
            if other.answer(scope) is decisive:
                return decisive
            return decisive if self.holds(scope) is decisive else other.holds(scope)

        return Condition(holds, f"({self.text} {word} {other.text})")


ALWAYS = Condition(lambda _scope: True, "always")
NEVER = Condition(lambda _scope: False, "never")
