"""Who bought the ethanol, from the deliveries or else from the typed list of buyers."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from msgspec import Struct

from .i18n import gettext as _
from .inputs import PeriodInputs, ProjectInputs
from .methodology import Check, Level
from .numbers import show_briefly
from .parameters import Number
from .records.deliveries import EXPORT, NON_FUEL, TRANSPORT
from .scope import MissingError, Scope
from .units import convert


class Buyer(Struct, frozen=True):
    """Volumes in litres. None: not stated."""

    name: str
    transport: Decimal
    exported: Decimal | None
    non_fuel: Decimal | None


def buyers_of(project: ProjectInputs, period: PeriodInputs, scope: Scope) -> list[Buyer]:
    if period.deliveries:
        span = period.span
        volumes = period.deliveries.summary.by_buyer(span, project.host_country).items()
        return [Buyer(name, v[TRANSPORT], v[EXPORT], v[NON_FUEL]) for name, v in volumes]
    table = project.methodology.sales.buyers
    if table is None:
        return []
    buyers = []
    for row in map(scope.in_row, scope.rows(table.key)):
        values = (row.entry(column.address(row)).value for column in table.columns[1:])
        transport, exported, non_fuel = (v if isinstance(v, Decimal) else None for v in values)
        if transport is not None:
            buyers.append(Buyer(table.row_name(row), transport, exported, non_fuel))
    return buyers


def check_sales(project: ProjectInputs, period: PeriodInputs, scope: Scope) -> Iterator[Check]:
    sales, buyers = project.methodology.sales, buyers_of(project, period, scope)
    address = sales.volume.address(scope)
    if period.deliveries and (summary := period.deliveries.summary).repeats:
        message = _("Invoice numbers that occur more than once (%(count)d): %(names)s. All count.")
        values = {"count": summary.repeats, "names": ", ".join(summary.repeated_invoices)}
        yield Check.warning("repeated-invoices", address, message % values, *values.values())
    with suppress(MissingError):
        used = _litres(sales.volume, scope)
        if sales.buyers and not period.deliveries:
            listed = sum((buyer.transport for buyer in buyers), Decimal(0))
            if len({buyer.name.casefold() for buyer in buyers}) < len(buyers):
                yield Check(
                    Level.TO_SUBMIT, sales.buyers.address(scope), _("List each buyer once.")
                )
            elif sales.must_confirm and listed < used:
                message = _("Each litre needs a buyer to confirm it; %s l have none yet.")
                message %= show_briefly(used - listed)
                yield Check(Level.TO_SUBMIT, sales.buyers.address(scope), message, "buyers")
        sold = max(used, _all_sold(buyers))
        # An opening stock that is not given is not assumed, so the warning errs on the safe side.
        stock = _litres(sales.stock, scope) if sales.stock.is_given(scope) else Decimal(0)
        if sold > (available := _litres(sales.produced, scope) + stock):
            message = _("%(sold)s l were sold, but only %(had)s l were produced or in stock.")
            values = {"sold": show_briefly(sold), "had": show_briefly(available)}
            yield Check.warning("oversold", address, message % values, sold, available)


def sold_in(scope: Scope) -> Decimal:
    """Return the litres that left the plant in the period, for any use and as measured."""
    project, period = scope.setting.project, scope.setting.period
    used = _litres(project.methodology.sales.volume, scope)
    return max(used, _all_sold(buyers_of(project, period, scope)))


def _all_sold(buyers: list[Buyer]) -> Decimal:
    return sum((b.transport + (b.exported or 0) + (b.non_fuel or 0) for b in buyers), Decimal(0))


def _litres(number: Number, scope: Scope) -> Decimal:
    """Return it as measured: a correction for calibration moves no ethanol."""
    measured = scope.entry(number.address(scope)).measured
    return convert(measured or number.amount(scope), number.unit, "l")
