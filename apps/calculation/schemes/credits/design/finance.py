"""Net present value and internal rates of return. The first amount falls in year 0."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

# As discount factors, 1 / (1 + rate): from just under +1,000,000% down to −99%.
_LOWEST, _HIGHEST = Decimal("0.0001"), Decimal(100)
_HALVINGS = 64


def net_present_value(flows: Sequence[Decimal], rate: Decimal) -> Decimal:
    return _polynomial(flows, 1 / (1 + rate))


def rates_of_return(flows: Sequence[Decimal]) -> list[Decimal]:
    """Return every rate at which the present value changes sign. There may be none, or several."""
    return sorted(1 / factor - 1 for factor in _roots(flows))


def _polynomial(coefficients: Sequence[Decimal], x: Decimal) -> Decimal:
    total = Decimal(0)
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _roots(coefficients: Sequence[Decimal]) -> list[Decimal]:
    signs = [(power, factor > 0) for power, factor in enumerate(coefficients) if factor]
    change = next((power for (power, a), (_, b) in pairwise(signs) if a != b), None)
    if change is None:
        return []
    # Divided by x to a power inside that change of sign, the polynomial keeps its roots and its
    # slope has one change of sign less. Between two roots of the slope lies at most one root.
    shift = change + Decimal("0.5")
    turns = _roots([(power - shift) * factor for power, factor in enumerate(coefficients)])
    ends = [(x, _polynomial(coefficients, x) > 0) for x in (_LOWEST, *turns, _HIGHEST)]
    return [_bisect(coefficients, low, high, a) for (low, a), (high, b) in pairwise(ends) if a != b]


def _bisect(
    coefficients: Sequence[Decimal], low: Decimal, high: Decimal, starts_positive: bool
) -> Decimal:
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if (_polynomial(coefficients, middle) > 0) == starts_positive:
            low = middle
        else:
            high = middle
    return low
