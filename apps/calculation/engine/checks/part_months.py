"""A month that two periods share must hold one month's amount between them, not two."""

from collections.abc import Iterator
from decimal import Decimal
from statistics import median

from ...language.checks import Check
from ...language.context import Context
from ...language.dates import Span, month_label, month_name
from ...language.entries import Address, counterpart
from ...language.messages import gettext as _
from ...language.numbers import rounded
from ...language.parameters import Number
from ...records.monthly import readings_of
from ..inputs import setting_of
from .changes import LARGE_CHANGE

Readings = dict[Span, Decimal]


def check_part_months(context: Context) -> Iterator[Check]:
    span, previous = setting_of(context).span, setting_of(context).previous
    for address in [address for address, entry in context.entries.items() if entry.months]:
        number = setting_of(context).methodology.parameter_at(address)
        assert isinstance(number, Number)
        if not number.may_apply(here := context.in_row(address.row)):
            continue
        own, earlier = readings_of(number, context.entry(address), span, here), {}
        if previous and (at := counterpart(address, context.entries, previous.entries)):
            there = previous.in_row(at.row)
            earlier = readings_of(number, previous.entry(at), setting_of(previous).span, there)
        for part in own:
            if part != part.whole_month and own[part]:
                yield from _check_part(number, address, part, own, earlier)


def _check_part(
    number: Number, address: Address, part: Span, own: Readings, earlier: Readings
) -> Iterator[Check]:
    month = part.whole_month
    daily = _usual_daily_amount(earlier | own)
    rest = next((days for days in earlier if days.overlaps(month)), None)
    # Days of the month that neither period has a reading for are taken at the usual rate.
    unread = month.days - part.days - (rest.days if rest else 0)
    together = own[part] + (earlier[rest] if rest else 0)
    is_too_much = daily and together + daily * unread > daily * month.days * (1 + LARGE_CHANGE)
    is_even = rest and daily and abs(rest.days - part.days) <= 1
    is_copied = rest and earlier[rest] == own[part] and not is_even
    if not (is_too_much or is_copied):
        return
    values = {"part": month_label(part), "reading": number.show(own[part]), "days": part.days}
    if rest:
        values |= {"rest": month_label(rest), "other": number.show(earlier[rest])}
        message = _(
            "%(part)s has %(reading)s here, and %(rest)s has %(other)s in the period before. "
            "That looks like more than one month's amount. Enter each period's own days only."
        )
    else:
        assert daily
        usual = daily * part.days
        usual = rounded(usual, 2 - usual.adjusted())
        values |= {"usual": number.show(usual), "month": month_name(part.start)}
        message = _(
            "%(part)s has %(reading)s, where the other months suggest about %(usual)s. Enter "
            "those days only, not all of %(month)s."
        )
    yield Check.warning("part-month", address, message % values, *part, together)


def _usual_daily_amount(readings: Readings) -> Decimal | None:
    """Take the median of the whole months in which the plant ran."""
    whole_months = (part for part in readings if part == part.whole_month)
    rates = [readings[month] / month.days for month in whole_months if readings[month]]
    return median(rates) if rates else None
