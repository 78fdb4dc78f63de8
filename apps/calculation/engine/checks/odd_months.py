"""Warns of a month's reading that is far from its neighbours, as a slip would be.

A cane plant has a season at 0, and months in which it starts or stops. Those are not odd.
"""

from collections.abc import Iterator
from decimal import Decimal
from statistics import median

from ...language.checks import Check
from ...language.context import Context
from ...language.dates import month_name
from ...language.messages import gettext as _
from ...language.parameters import Number
from ...records.monthly import readings_of
from ..inputs import setting_of

SLIPPED_DIGIT = 6  # times; less than 10, since months differ anyway
WRONG_UNIT = 500  # likewise for 1,000
FEWEST_MONTHS = 3  # in which the plant ran; two show only a wrong unit


def check_odd_months(context: Context) -> Iterator[Check]:
    setting = setting_of(context)
    for address in [address for address, entry in context.entries.items() if entry.months]:
        number, here = setting.methodology.parameter_at(address), context.in_row(address.row)
        assert isinstance(number, Number)
        if not number.may_apply(here):
            continue
        readings = readings_of(number, context.entry(address), setting.span, here)
        months = [part for part in readings if part == part.whole_month]
        rates = [readings[month] / month.days for month in months]
        if sum(map(bool, rates)) < 2:
            continue
        if odd := [month.start for at, month in enumerate(months) if _is_odd(rates, at)]:
            message = _("Far from the months around it: %s. Check the digits and the unit.")
            message %= ", ".join(map(month_name, odd))
            yield Check.warning("odd-month", address, message, *(f"{day:%Y-%m}" for day in odd))


def _is_odd(rates: list[Decimal], at: int) -> bool:
    if not (rate := rates[at]):
        # The year's only 0, in mid-run, may be a bill that never came.
        return 0 < at < len(rates) - 1 and all(rates[:at] + rates[at + 1 :])
    others = sorted(rates[:at] + rates[at + 1 :])
    running = [other for other in others if other]
    if len(running) + 1 < FEWEST_MONTHS:
        return max(rate / running[0], running[0] / rate) >= WRONG_UNIT
    beside = [rates[near] for near in (at - 1, at + 1) if 0 <= near < len(rates)]
    is_enclosed = len(beside) == 2 and all(beside)
    # At the edge of a season or of the period, one neighbour says too little.
    low = min(beside) if is_enclosed else others[0]
    high = max(beside) if is_enclosed and max(beside) < 2 * min(beside) else others[-1]
    is_low = rate * SLIPPED_DIGIT <= low or rate * WRONG_UNIT <= median(running)
    return (
        is_low or rate >= high * SLIPPED_DIGIT or rate >= max(median(running), *beside) * WRONG_UNIT
    )
