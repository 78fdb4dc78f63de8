"""The geometry of the charts, in percent. Templates draw it as SVG, for pages and PDF alike."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from apps.calculation.language.trace import Step
from apps.calculation.statement.schema import Statement

ZERO = Decimal(0)


class Scale(NamedTuple):
    low: Decimal
    high: Decimal

    def at(self, value: Decimal) -> Decimal:
        return (value - self.low) * 100 / (self.high - self.low or 1)


def percent(value: Decimal) -> str:
    return f"{value:z.2f}"


class Bar(NamedTuple):
    step: Step
    kind: str  # total, cost or result
    start: str
    length: str
    zero: str


def waterfall(statement: Statement) -> list[Bar]:
    """Lay out bars from the baseline, less each source and leakage, down to the reductions."""
    if statement.result is None:
        return []
    baseline, leakage, reductions = (statement.steps[key] for key in ("BE", "LE", "ER"))
    scale = Scale(min(ZERO, reductions.value), max(ZERO, baseline.value))

    def bar(step: Step, kind: str, one_end: Decimal, other_end: Decimal) -> Bar:
        start, end = sorted((scale.at(one_end), scale.at(other_end)))
        return Bar(step, kind, percent(start), percent(end - start), percent(scale.at(ZERO)))

    bars = [bar(baseline, "total", ZERO, baseline.value)]
    left = baseline.value
    for step in (*(statement.steps[key] for key in statement.sources), leakage):
        bars.append(bar(step, "cost", left, left - step.value))
        left -= step.value
    return [*bars, bar(reductions, "result" if reductions.value >= 0 else "loss", ZERO, left)]


class Swing(NamedTuple):
    name: str
    change: Decimal
    kind: str
    start: str
    length: str
    zero: str


def swings(parts: Sequence[tuple[str, Decimal]]) -> list[Swing]:
    """Lay out bars to either side of zero."""
    values = [ZERO, *(change for _name, change in parts)]
    scale, found = Scale(min(values), max(values)), []
    for name, change in parts:
        start, end = sorted((scale.at(ZERO), scale.at(change)))
        ends = (percent(start), percent(end - start), percent(scale.at(ZERO)))
        found.append(Swing(name, change, "cost" if change < 0 else "result", *ends))
    return found
