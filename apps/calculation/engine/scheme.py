"""What a scheme declares: the shape of a result. Shared pages and commands loop over this."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from ..language.conditions import Condition
from ..language.context import Context
from ..language.dates import Span
from ..language.expressions import BroughtForward, Equation
from ..language.messages import gettext as _
from ..language.numbers import show
from ..language.units import show_unit
from .figures import Balances, Figures


class Headline(NamedTuple):
    key: str  # stored with each version, and printed by `calculate --json`
    step: str  # the key of the equation or the balance that gives it
    label: str
    short_label: str
    unit: str
    places: int = 2  # as shown
    noun: str = ""  # for its unit in a sentence, if that is not the symbol
    is_count: bool = False  # of whole units, which add up over periods

    def of(self, figures: Figures) -> Decimal | None:
        value = getattr(figures, self.key, None)
        return None if value is None else Decimal(value)


class Ledger(NamedTuple):
    """The steps from a period's result to what is certified, and the balances that they keep."""

    title: str = ""
    equations: tuple[Equation, ...] = ()
    balances: Mapping[BroughtForward, Equation] = {}


class Threshold(NamedTuple):
    percent: Decimal
    amount: Decimal  # in the unit of the result


@dataclass(frozen=True, kw_only=True, eq=False)
class Scheme(ABC):
    key: str  # names its folder in templates/schemes/
    parts: tuple[Headline, ...]  # that make up the result
    result: Headline  # the total of a methodology's last chapter
    brought_forward: tuple[Headline, ...] = ()  # owed from earlier periods, in the result's unit
    carried: tuple[Headline, ...] = ()
    certified: Headline  # what a positive opinion certifies; it may be the result
    counted: str  # the key of the step on which changes and findings are weighed
    more_is_better: bool

    @cached_property
    def account(self) -> tuple[Headline, ...]:
        """The headlines that lead to what is certified, in order."""
        steps = (*self.parts, self.result, *self.brought_forward, self.certified)
        return tuple(dict.fromkeys(steps))

    @cached_property
    def outcomes(self) -> tuple[Headline, ...]:
        """The headlines that a period works out itself, in order."""
        return tuple(dict.fromkeys((*self.parts, self.result, *self.carried, self.certified)))

    @cached_property
    def headlines(self) -> tuple[Headline, ...]:
        return tuple(dict.fromkeys(self.account + self.outcomes))

    def is_complete(self, figures: Figures) -> bool:
        return self.certified.of(figures) is not None

    def in_words(self, figures: Figures) -> str:
        """Sum up a period that has a result, for the log."""
        shown = show(getattr(figures, self.result.key), self.result.places)
        return f"{_(self.result.short_label)} {shown} {show_unit(self.result.unit)}"

    def gain(self, result: Decimal, over: Decimal) -> Decimal:
        """Return by how much one result favours the project over another."""
        return result - over if self.more_is_better else over - result

    @abstractmethod
    def threshold(self, result: Decimal, span: Span, scale: str) -> Threshold:
        """Return the size at which a misstatement is material."""

    def may_certify(self, figures: Figures) -> bool:
        """Say if a positive opinion is possible, as far as the methodology's conditions go."""
        return figures.applicable

    def ledger(self, result: Equation, applicable: Condition) -> Ledger:
        return Ledger()

    def other_figures(self, context: Context) -> dict[str, Decimal | None]:
        """Return what is kept beside the headlines, and is no step of the calculation."""
        return {}

    def settled(self, figures: Figures, *, is_rejected: bool) -> Figures:
        """Return a version's figures as they stand after its opinion."""
        return figures

    def handed_on(self, figures: Figures, *, is_rejected: bool) -> Balances:
        return self.settled(figures, is_rejected=is_rejected).carried_forward
