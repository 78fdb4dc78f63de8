from decimal import Decimal
from typing import NamedTuple

from ...language.dates import Span


class Threshold(NamedTuple):
    percent: Decimal
    tonnes: Decimal


def threshold(reductions: Decimal, span: Span, scale: str) -> Threshold:
    """The size at which a misstatement is material. It goes by the reductions in a year."""
    yearly = reductions if span.is_one_year else reductions * 365 / span.days
    if scale in ("small", "micro"):
        percent = Decimal(5 if scale == "small" else 10)
    elif yearly >= 500_000:
        percent = Decimal("0.5")
    else:
        percent = Decimal(1 if yearly > 300_000 else 2)
    return Threshold(percent, abs(reductions) * percent / 100)
