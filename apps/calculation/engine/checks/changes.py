"""Warns of a value that is far from that of the period before."""

from collections.abc import Iterator
from decimal import Decimal

from ...language.checks import Check
from ...language.context import Context
from ...language.entries import BLANK, Address
from ...language.messages import gettext as _
from ...language.numbers import rounded, show
from ...language.parameters import Number
from ..inputs import setting_of
from ..methodology import Methodology

LARGE_CHANGE = Decimal("0.3")


def check_changes(methodology: Methodology, context: Context, previous: Context) -> Iterator[Check]:
    span = setting_of(context).span
    earlier = previous.entries
    earlier_span = setting_of(previous).span
    is_like_for_like = span.is_one_year and earlier_span.is_one_year
    named = ((at, entry) for at, entry in earlier.items() if at.column == "name")
    names = {(at.key, str(entry.value).casefold()): at.row for at, entry in named}
    for address, entry in context.entries.items():
        at, now = address, entry.value
        if not isinstance(now, Decimal):
            continue
        if address.row:
            name = context.entry(Address(address.key, address.row, "name")).value
            at = address._replace(row=names.get((address.key, str(name).casefold()), ""))
        before = earlier.get(at, BLANK).value
        if now == before and is_like_for_like:
            continue
        number, here = methodology.parameter_at(address), context.in_row(address.row)
        if not isinstance(before, Decimal) or not before or not number.may_apply(here):
            continue
        ratio = now / before
        per_day = isinstance(number, Number) and number.is_cumulative and not is_like_for_like
        if per_day:
            ratio = ratio * earlier_span.days / span.days
        if abs(ratio - 1) > LARGE_CHANGE:
            wording = {
                (True, False): _("%(change)s%% more than last period's %(before)s."),
                (False, False): _("%(change)s%% less than last period's %(before)s."),
                (True, True): _("%(change)s%% more per day than last period's %(before)s."),
                (False, True): _("%(change)s%% less per day than last period's %(before)s."),
            }[ratio > 1, per_day]
            change = rounded((ratio - 1) * 100, 0)
            values = {"change": show(abs(change)), "before": number.show(before)}
            yield Check.warning("changed", number.address(here), wording % values, change, before)
