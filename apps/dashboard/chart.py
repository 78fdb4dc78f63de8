"""The geometry of the chart of a project's periods, in percent."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

from apps.calculation.engine.figures import Figures
from apps.monitoring.models import MonitoringPeriod
from apps.reports.charts import ZERO, Scale, percent


class PeriodBar(NamedTuple):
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
    columns: list[PeriodBar]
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
            PeriodBar(
                period=period,
                figures=figures,
                left=percent(middle - slot * Decimal("0.28")),
                middle=percent(middle),
                width=percent(slot * Decimal("0.56")),
                top=percent(top),
                height=percent(bottom - top),
                estimate="" if figures.ex_ante is None else percent(scale.at(figures.ex_ante)),
                estimate_from=percent(middle - slot * Decimal("0.4")),
                estimate_to=percent(middle + slot * Decimal("0.4")),
                is_labelled=position % (len(periods) // 12 + 1) == 0,
            )
        )
    return PeriodChart(columns, [(tick, percent(scale.at(tick))) for tick in ticks])


def _ticks(low: Decimal, high: Decimal) -> list[Decimal]:
    """Find round numbers that enclose the range in about five steps."""
    rough = max((high - low) / 5, Decimal(1))
    power = Decimal(10) ** rough.adjusted()
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    first = int((low / step).to_integral_value(ROUND_FLOOR))
    last = int((high / step).to_integral_value(ROUND_CEILING))
    return [step * count for count in range(first, last + 1)]
