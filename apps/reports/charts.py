"""The geometry of the charts, in percent. Templates draw it as SVG, for pages and PDF alike."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

from apps.calculation.engine import Figures
from apps.calculation.statement import Statement
from apps.calculation.trace import Step
from apps.monitoring.models import MonitoringPeriod

ZERO = Decimal(0)


class Scale(NamedTuple):
    low: Decimal
    high: Decimal

    def at(self, value: Decimal) -> Decimal:
        return (value - self.low) * 100 / (self.high - self.low or 1)


def _percent(value: Decimal) -> str:
    return f"{value:z.2f}"


class Bar(NamedTuple):
    step: Step
    kind: str  # total, cost or result
    start: str
    length: str
    zero: str


def waterfall(statement: Statement) -> list[Bar]:
    """From the baseline, less each source and leakage, down to the reductions."""
    if statement.figures.emission_reductions is None:
        return []
    baseline, _project, leakage, reductions = (
        statement.steps[chapter.total] for chapter in statement.chapters
    )
    scale = Scale(min(ZERO, reductions.value), max(ZERO, baseline.value))

    def bar(step: Step, kind: str, one_end: Decimal, other_end: Decimal) -> Bar:
        start, end = sorted((scale.at(one_end), scale.at(other_end)))
        return Bar(step, kind, _percent(start), _percent(end - start), _percent(scale.at(ZERO)))

    bars = [bar(baseline, "total", ZERO, baseline.value)]
    left = baseline.value
    for step in (*(statement.steps[key] for key in statement.sources), leakage):
        bars.append(bar(step, "cost", left, left - step.value))
        left -= step.value
    return [*bars, bar(reductions, "result" if reductions.value >= 0 else "loss", ZERO, left)]


class Column(NamedTuple):
    period: MonitoringPeriod
    figures: Figures
    left: str
    middle: str
    width: str
    top: str
    height: str
    estimate: str  # its height on the chart, if there is one
    estimate_from: str
    estimate_to: str
    is_labelled: bool


class PeriodChart(NamedTuple):
    columns: list[Column]
    ticks: list[tuple[Decimal, str]]


def period_chart(periods: Sequence[tuple[MonitoringPeriod, Figures]]) -> PeriodChart | None:
    values = [v for _p, f in periods for v in (f.emission_reductions, f.ex_ante) if v is not None]
    if not any(values):
        return None
    ticks = _ticks(min(ZERO, *values), max(ZERO, *values))
    scale = Scale(ticks[-1], ticks[0])  # downwards, as SVG counts
    slot = Decimal(100) / max(len(periods), 5)
    columns = []
    for position, (period, figures) in enumerate(periods):
        top, bottom = sorted((scale.at(ZERO), scale.at(figures.emission_reductions or ZERO)))
        middle = slot * position + slot / 2
        columns.append(
            Column(
                period=period,
                figures=figures,
                left=_percent(middle - slot * Decimal("0.28")),
                middle=_percent(middle),
                width=_percent(slot * Decimal("0.56")),
                top=_percent(top),
                height=_percent(bottom - top),
                estimate="" if figures.ex_ante is None else _percent(scale.at(figures.ex_ante)),
                estimate_from=_percent(middle - slot * Decimal("0.4")),
                estimate_to=_percent(middle + slot * Decimal("0.4")),
                is_labelled=position % (len(periods) // 12 + 1) == 0,
            )
        )
    return PeriodChart(columns, [(tick, _percent(scale.at(tick))) for tick in ticks])


def _ticks(low: Decimal, high: Decimal) -> list[Decimal]:
    """Round numbers that enclose the range in about five steps."""
    rough = max((high - low) / 5, Decimal(1))
    power = Decimal(10) ** rough.adjusted()
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    first = int((low / step).to_integral_value(ROUND_FLOOR))
    last = int((high / step).to_integral_value(ROUND_CEILING))
    return [step * count for count in range(first, last + 1)]


class Swing(NamedTuple):
    name: str
    tonnes: Decimal
    kind: str
    start: str
    length: str
    zero: str


def swings(parts: Sequence[tuple[str, Decimal]]) -> list[Swing]:
    """Bars to either side of zero."""
    values = [ZERO, *(tonnes for _name, tonnes in parts)]
    scale, found = Scale(min(values), max(values)), []
    for name, tonnes in parts:
        start, end = sorted((scale.at(ZERO), scale.at(tonnes)))
        ends = (_percent(start), _percent(end - start), _percent(scale.at(ZERO)))
        found.append(Swing(name, tonnes, "cost" if tonnes < 0 else "result", *ends))
    return found
