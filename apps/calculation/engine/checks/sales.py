"""Checks the sales against the buyers, the production and the stock."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from ...language.checks import Check, Level
from ...language.context import Context, MissingError
from ...language.messages import gettext as _
from ...language.numbers import show_briefly
from ..inputs import PeriodInputs, ProjectInputs
from ..sales import _all_sold, _litres, buyers_of


def check_sales(project: ProjectInputs, period: PeriodInputs, context: Context) -> Iterator[Check]:
    sales, buyers = project.methodology.sales, buyers_of(project, period, context)
    address = sales.volume.address(context)
    if period.deliveries and (summary := period.deliveries.summary).repeats:
        message = _("Invoice numbers that occur more than once (%(count)d): %(names)s. All count.")
        values = {"count": summary.repeats, "names": ", ".join(summary.repeated_invoices)}
        yield Check.warning("repeated-invoices", address, message % values, *values.values())
    with suppress(MissingError):
        used = _litres(sales.volume, context)
        if sales.buyers and not period.deliveries:
            listed = sum((buyer.transport for buyer in buyers), Decimal(0))
            if len({buyer.name.casefold() for buyer in buyers}) < len(buyers):
                yield Check(
                    Level.TO_SUBMIT, sales.buyers.address(context), _("List each buyer once.")
                )
            elif sales.must_confirm and listed < used:
                message = _("Each litre needs a buyer to confirm it; %s l have none yet.")
                message %= show_briefly(used - listed)
                yield Check(Level.TO_SUBMIT, sales.buyers.address(context), message, "buyers")
        sold = max(used, _all_sold(buyers))
        # An opening stock that is not given is not assumed, so the warning errs on the safe side.
        stock = _litres(sales.stock, context) if sales.stock.is_given(context) else Decimal(0)
        if sold > (available := _litres(sales.produced, context) + stock):
            message = _("%(sold)s l were sold, but only %(had)s l were produced or in stock.")
            values = {"sold": show_briefly(sold), "had": show_briefly(available)}
            yield Check.warning("oversold", address, message % values, sold, available)
