"""Tells whether a row is the sum of its neighbours.

It works on the sheet's own numbers, and in floats: they decide a row's fate, and give no figure.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from itertools import accumulate
from math import sqrt

from apps.calculation.language.numbers import BadValueError, NumberFormat

from ..formats.sheets import Cell, Formatted
from .cells import read_number
from .table import Heading

NEAREST = 300  # breaks in the table that a total's rows may start from, besides its two ends


class Amounts:
    """One column's numbers, by row. A cell that is no number is 0."""

    def __init__(self, heading: Heading, cells: list[Cell], number_format: NumberFormat) -> None:
        self.heading = heading
        others = {cell for cell in cells if type(cell) is not float}
        numbers = {cell: _number(cell, number_format) for cell in others}
        self.values: list[float] = list(map(numbers.get, cells, cells))  # type: ignore[arg-type]
        self.highest = max(self.values)
        places = (len(f"{v:.6f}".rstrip("0").partition(".")[2]) for v in self.values[:300])
        self._step = 10.0 ** -max(places, default=0)

    def agrees(self, total: float, found: float, count: int, slack: float = 0) -> bool:
        """A total may have been rounded, or added up before its parts were."""
        rounding = (0.5 if total.is_integer() else self._step) + self._step * sqrt(count) / 2
        return abs(total - found) <= min(abs(total) / 1000, rounding) + abs(total) * slack + 1e-6


def _number(cell: Cell, number_format: NumberFormat) -> float:
    if isinstance(cell, Formatted):
        return cell.number
    with suppress(BadValueError):
        return float(read_number(cell, number_format)[0])
    return 0.0


class Sums:
    """The sums of any run of some rows."""

    def __init__(
        self, columns: list[Amounts], rows: Iterable[int], negated: Collection[int] = ()
    ) -> None:
        self.columns, self._negated = columns, negated
        self._taken = bytearray(len(columns[0].values))
        for row in rows:
            self._taken[row] = 1
        self._counts = list(accumulate(self._taken, initial=0))
        self._running: dict[str, list[float]] = {}

    def count(self, run: range) -> int:
        return self._counts[run.stop] - self._counts[run.start]

    def of(self, column: Amounts, run: range) -> float:
        if (running := self._running.get(column.heading.letter)) is None:
            values = [
                v if taken else 0.0 for v, taken in zip(column.values, self._taken, strict=True)
            ]
            for row in self._negated:
                values[row] = -abs(values[row])
            running = self._running[column.heading.letter] = list(accumulate(values, initial=0.0))
        return running[run.stop] - running[run.start]

    def disagreeing(self, row: int, run: range) -> Amounts | None:
        """Return a column in which the row has a figure that is not the run's sum."""
        for column in self.columns:
            total = column.values[row]
            if total and not column.agrees(total, self.of(column, run), self.count(run)):
                return column
        return None

    def run_of(self, row: int, breaks: Sequence[int], *, at_least: int = 1) -> range | None:
        """Return the rows that a row is the total of: above it or below it, up to a break."""
        reach = NEAREST if len(breaks) < 10 * NEAREST else 10
        before, after = bisect_left(breaks, row), bisect_right(breaks, row)
        starts = (0, *reversed(breaks[max(before - reach, 0) : before]))
        stops = (*breaks[after : after + reach], len(self._taken))
        runs = [range(start, row) for start in starts] + [range(row + 1, stop) for stop in stops]
        if any(column.values[row] for column in self.columns):
            for run in (*runs, range(len(self._taken))):
                if self.count(run) >= at_least and not self.disagreeing(row, run):
                    return run
        return None


def closing_rows(
    columns: list[Amounts],
    rows: list[int],
    may_close: Collection[int] | None,
    smallest: int,
    slack: float = 0,
) -> tuple[dict[int, int], bool]:
    """Find rows that are the sum of those since the last such row, or of all before them.

    Return them with the number of rows in each sum, and whether they leave no row over.
    """
    first = next((column for column in columns if any(column.values)), columns[0])
    found: dict[int, int] = {}
    group: list[int] = []
    records: list[int] = []
    running = overall = 0.0
    for row in rows:
        total = first.values[row]
        parts, sum_of_parts = (group, running) if group else (records, overall)
        is_candidate = total and len(parts) >= smallest and (may_close is None or row in may_close)
        if (
            is_candidate
            and first.agrees(total, sum_of_parts, len(parts), slack)
            and all(
                column.agrees(
                    column.values[row], sum(column.values[r] for r in parts), len(parts), slack
                )
                for column in columns
                if column.values[row]
            )
        ):
            found[row], group, running = len(parts), [], 0.0
            continue
        group.append(row)
        records.append(row)
        running, overall = running + total, overall + total
        if running > 2 * first.highest:  # no row can close this group
            break
    return found, not group
