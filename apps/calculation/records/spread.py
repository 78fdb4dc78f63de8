"""How one measure is spread over a table's rows, and which rows lie far out."""

from bisect import bisect_left
from decimal import Decimal
from operator import truediv
from typing import NamedTuple

from ..language.messages import gettext as _
from .tables import Column, Rows

# Tukey's "far out": three interquartile ranges beyond the middle half.
FENCE = 3
BARS = 24


class Bar(NamedTuple):
    start: Decimal
    end: Decimal
    rows: int
    left: str
    height: str
    top: str


class Spread:
    """One measure over the rows. An amount is taken as a rate, such as per hectare."""

    def __init__(self, column: Column, rows: Rows, *, is_output: bool = False) -> None:
        """Too little of an output, such as a farm's cane, lies far out as well."""
        self.key, self.label = column.key, _(column.label)
        self.unit = f"{column.unit}/{column.per.unit}" if column.per else column.unit
        values = rows.numbers(column.key)
        if column.per:
            values = list(map(truediv, values, rows.numbers(column.per.key)))
        cells = rows.columns[column.key]
        self.values = {row: value for row, value in enumerate(values) if cells[row]}
        self.ordered = sorted(self.values.values()) or [Decimal(0)]
        self.lowest, self.highest = self.ordered[0], self.ordered[-1]
        self.median = self._quantile(self.ordered, 2)
        # Many farms use no manure at all; that must not make an outlier of each that does.
        used = [value for value in self.ordered if value > 0 or is_output] or self.ordered
        lower, upper = self._quantile(used, 1), self._quantile(used, 3)
        reach = FENCE * max(upper - lower, upper / 20)
        self.fences = (lower - reach if is_output else self.lowest, upper + reach)

    @staticmethod
    def _quantile(ordered: list[Decimal], quarters: int) -> Decimal:
        return ordered[(len(ordered) - 1) * quarters // 4]

    @property
    def outliers(self) -> list[tuple[int, Decimal]]:
        low, high = self.fences
        return [(row, value) for row, value in self.values.items() if not low <= value <= high]

    @property
    def bars(self) -> list[Bar]:
        """The bars between the fences, so that one stray row does not flatten the rest."""
        inside = [value for value in self.ordered if self.fences[0] <= value <= self.fences[1]]
        width = (inside[-1] - inside[0]) / BARS or Decimal(1)
        edges = [inside[0] + width * step for step in range(BARS + 1)]
        cuts = [bisect_left(inside, edge) for edge in edges[:-1]] + [len(inside)]
        counts = [cuts[step + 1] - cuts[step] for step in range(BARS)]
        bars = []
        for step, count in enumerate(counts):
            left, height = 100 * step / BARS, 100 * count / max(counts)
            shape = (f"{percent:.2f}" for percent in (left, height, 100 - height))
            bars.append(Bar(edges[step], edges[step + 1], count, *shape))
        return bars
