"""Checks the sales against the buyers, the production and the stock."""

from collections.abc import Iterator
from contextlib import suppress

from ...language.checks import Check, Level
from ...language.context import Context, MissingError
from ...language.messages import gettext as _
from ...language.numbers import show_briefly
from ..inputs import setting_of
from ..sales import as_measured, buyers_of, sold_in


def check_sales(context: Context) -> Iterator[Check]:
    sales, deliveries = setting_of(context).methodology.sales, setting_of(context).period.deliveries
    if sales is None:
        return
    address, unit = sales.volume.address(context), sales.unit.symbol
    if deliveries and (summary := deliveries.summary).repeats:
        message = _("Invoice numbers that occur more than once (%(count)d): %(names)s. All count.")
        values = {"count": summary.repeats, "names": ", ".join(summary.repeated_invoices)}
        yield Check.warning("repeated-invoices", address, message % values, *values.values())
    with suppress(MissingError):
        used = as_measured(sales.volume, sales, context)
        if sales.buyers and not deliveries:
            buyers, table = buyers_of(context), sales.buyers.address(context)
            unlisted = used - sum(buyer.transport for buyer in buyers)
            if len({buyer.name.casefold() for buyer in buyers}) < len(buyers):
                yield Check(Level.TO_SUBMIT, table, _("List each buyer once."))
            elif sales.must_confirm and unlisted > 0:
                message = _("Each %(one)s needs a buyer to confirm it; %(rest)s have none yet.")
                values = {"one": _(sales.unit.singular), "rest": f"{show_briefly(unlisted)} {unit}"}
                yield Check(Level.TO_SUBMIT, table, message % values, "buyers")
        # An opening stock that is not given is not assumed, so the warning errs on the safe side.
        stock = as_measured(sales.stock, sales, context) if sales.stock.is_given(context) else 0
        sold, had = sold_in(context), as_measured(sales.produced, sales, context) + stock
        if sold > had:
            message = _("%(sold)s were sold, but only %(had)s were produced or in stock.")
            values = {"sold": f"{show_briefly(sold)} {unit}", "had": f"{show_briefly(had)} {unit}"}
            yield Check.warning("oversold", address, message % values, sold, had)
