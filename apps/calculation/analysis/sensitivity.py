"""Where the tonnes are at risk. Worked out on a statement's own trace, so that every either/or
choice stays as it was and a frozen version always gives the same answer.
"""

from collections import defaultdict
from decimal import Decimal, localcontext
from typing import NamedTuple

from ..engine.derivations import DERIVATIONS
from ..language.expressions import replayed
from ..language.numbers import ARITHMETIC
from ..language.trace import Term
from ..statement.schema import Statement
from ..statement.values import StatedValue

ONE_PERCENT_MORE = Decimal("1.01")


class Effect(NamedTuple):
    name: str
    value: StatedValue
    change: Decimal  # in the result, when this value alone is 1% higher


def effects(statement: Statement) -> list[Effect]:
    """Return the effect of each number that is used, largest first."""
    if statement.result is None:
        return []
    used = {stated.key for stated in statement.parameters if stated.applies and stated.purposes}
    replay = _Replay(statement)
    with localcontext(ARITHMETIC):
        found = [
            Effect(name, value, replay.change(address))
            for address, (name, value) in statement.named_values().items()
            if value.number is not None and address.partition(".")[0] in used
        ]
    return sorted(found, key=lambda effect: -abs(effect.change))


class _Replay:
    def __init__(self, statement: Statement) -> None:
        self.result = statement.chapters[-1].total
        # A step is recorded after those that it uses, so one pass in order is enough.
        steps = statement.steps.values()
        self.steps = [(step, {leaf.key for leaf in step.formula.leaves()}) for step in steps]

    def change(self, address: str) -> Decimal:
        self.factors, self.moved = {address: ONE_PERCENT_MORE}, dict[str, Decimal]()
        for step, uses in self.steps:
            if uses.isdisjoint(self.factors) and uses.isdisjoint(self.moved):
                continue
            self.moved[step.key] = replayed(step.formula, self._leaf)
            if step.key == self.result:
                return self.moved[step.key] - step.value
            if step.key.endswith(DERIVATIONS) and step.value:
                self.factors[step.key.rpartition(".")[0]] = self.moved[step.key] / step.value
        return Decimal(0)

    def _leaf(self, term: Term) -> Decimal:
        assert term.value is not None
        if term.op in ("input", "fact"):  # a correction starts from the typed value as a fact
            return term.value * self.factors.get(term.key, 1)
        return self.moved.get(term.key, term.value) if term.op == "step" else term.value


class Uncertain(NamedTuple):
    effect: Effect
    percent: Decimal
    is_stated: bool  # or else it is the instrument's maximum permissible error

    @property
    def change(self) -> Decimal:
        return abs(self.effect.change * self.percent)


class Interval(NamedTuple):
    result: Decimal
    half_width: Decimal
    known: list[Uncertain]
    unknown: list[Effect]

    @property
    def low(self) -> Decimal:
        return self.result - self.half_width

    @property
    def high(self) -> Decimal:
        return self.result + self.half_width


def interval(statement: Statement, found: list[Effect]) -> Interval | None:
    """Return the 95% interval, as the root of the sum of each value's squared share."""
    if statement.result is None:
        return None
    known, unknown = [], []
    # Errors of one instrument go together, so they are added before they are squared.
    shares: defaultdict[str | int, Decimal] = defaultdict(Decimal)
    for effect in (candidate for candidate in found if candidate.change):
        instruments = statement.instruments
        accuracies = {at: instruments[at].instrument.accuracy for at in effect.value.instruments}
        if effect.value.uncertainty is not None:
            known.append(Uncertain(effect, effect.value.uncertainty, is_stated=True))
            shares[effect.value.address] += known[-1].change
        elif accuracies:
            worst = max(accuracies, key=accuracies.__getitem__)
            known.append(Uncertain(effect, accuracies[worst], is_stated=False))
            shares[worst] += known[-1].change
        else:
            unknown.append(effect)
    half_width = sum((share * share for share in shares.values()), Decimal(0)).sqrt(ARITHMETIC)
    known.sort(key=lambda share: -share.change)
    return Interval(statement.result.value, half_width, known, unknown)
