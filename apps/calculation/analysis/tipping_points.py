"""What a change of 1% does not show: an answer that flips, or a value that passes a limit."""

from contextlib import suppress
from decimal import Decimal, localcontext
from typing import NamedTuple

from ..engine.design import Exhibit, design_holds
from ..engine.methodology import Methodology
from ..language.conditions import NEVER
from ..language.context import MissingError
from ..language.entries import Address
from ..language.numbers import ARITHMETIC
from ..statement.schema import Statement
from ..statement.values import StatedValue
from .what_if import WhatIf


class Flip(NamedTuple):
    values: tuple[StatedValue, ...]  # several, if each alone would forfeit all credits
    tonnes: Decimal | None  # on the reductions that count, with the other answer
    lacking: str = ""  # the value without which that cannot be worked out


class TippingPoints(NamedTuple):
    flips: list[Flip]  # largest first, after those that cannot be worked out
    margins: Exhibit | None


def tipping_points(statement: Statement, methodology: Methodology) -> TippingPoints:
    what_if, flips, conditions = WhatIf(statement, methodology), [], []
    if not methodology.scheme.is_complete(statement.figures):
        return TippingPoints([], None)
    required = {requirement.parameter.key for requirement in what_if.methodology.requirements}
    for parameter in statement.relevant:
        value = parameter.value
        is_used = parameter.purposes and parameter.key != design_holds.key
        if not (is_used and isinstance(value.answer, bool)):
            continue
        if parameter.key in required and statement.figures.applicable:
            conditions.append(value)
            continue
        try:
            other_answer = {Address(parameter.key): not value.answer}
            flips.append(Flip((value,), what_if.quick_effect(other_answer)))
        except MissingError as error:
            flips.append(Flip((value,), None, what_if.name_of(error)))
    if conditions:
        flips.append(Flip(tuple(conditions), _forfeit(what_if)))
    margins = None
    if what_if.methodology.margins:
        with suppress(MissingError), localcontext(ARITHMETIC):
            margins = what_if.methodology.margins(what_if.context)
    flips.sort(key=lambda flip: (flip.tonnes is not None, -abs(flip.tonnes or Decimal(0))))
    return TippingPoints(flips, margins)


def _forfeit(what_if: WhatIf) -> Decimal | None:
    """Return the change in what counts if the methodology did not apply, where a ledger says."""
    methodology, context = what_if.methodology, what_if.context
    for equation in methodology.scheme.ledger(methodology.result, NEVER).equations:
        if what_if.counted and equation.key == what_if.counted.key:
            with localcontext(ARITHMETIC):
                return equation.formula.value(context) - what_if.counted.value
    return None
