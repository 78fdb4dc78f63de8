"""What a change of 1% does not show: an answer that flips, or a value that passes a limit."""

from contextlib import suppress
from decimal import Decimal, localcontext
from typing import NamedTuple

from ..engine.design import Exhibit, design_holds
from ..language.context import MissingError
from ..language.entries import Address
from ..language.numbers import ARITHMETIC
from ..statement.schema import Statement
from ..statement.values import StatedValue
from .what_if import Trials


class Flip(NamedTuple):
    values: tuple[StatedValue, ...]  # several, if each alone would forfeit all credits
    tonnes: Decimal | None  # on the reductions that count, with the other answer
    lacking: str = ""  # the value without which that cannot be worked out


class TippingPoints(NamedTuple):
    flips: list[Flip]  # largest first, after those that cannot be worked out
    margins: Exhibit | None


def tipping_points(statement: Statement) -> TippingPoints:
    if statement.figures.creditable is None:
        return TippingPoints([], None)
    trials, flips, conditions = Trials(statement), [], []
    counted = statement.steps["counted"].value
    required = {each.parameter.key for each in trials.methodology.requirements}
    for parameter in statement.relevant:
        value = parameter.value
        is_used = parameter.purposes and parameter.key != design_holds.key
        if not (is_used and isinstance(value.answer, bool)):
            continue
        if parameter.key in required and statement.figures.applicable:
            conditions.append(value)
            continue
        try:
            flips.append(Flip((value,), trials.effect({Address(parameter.key): not value.answer})))
        except MissingError as error:
            flips.append(Flip((value,), None, trials.name_of(error)))
    if conditions:
        flips.append(Flip(tuple(conditions), min(counted, Decimal(0)) - counted))
    margins = None
    if trials.methodology.margins:
        with suppress(MissingError), localcontext(ARITHMETIC):
            margins = trials.methodology.margins(trials.context)
    ranked = sorted(
        flips, key=lambda flip: (flip.tonnes is not None, -abs(flip.tonnes or Decimal(0)))
    )
    return TippingPoints(ranked, margins)
