"""Who bought the ethanol, from the deliveries or else from the typed list of buyers."""

from decimal import Decimal

from msgspec import Struct

from ..language.context import Context
from ..language.parameters import Number
from ..language.units import convert
from ..records.deliveries import EXPORT, NON_FUEL, TRANSPORT
from .inputs import setting_of
from .methodology import Sales


class Buyer(Struct, frozen=True):
    """One buyer's amounts, in the sales unit. None stands for one that is not stated."""

    name: str
    transport: Decimal
    exported: Decimal | None
    non_fuel: Decimal | None


def buyers_of(context: Context) -> list[Buyer]:
    setting = setting_of(context)
    if deliveries := setting.period.deliveries:
        volumes = deliveries.summary.by_buyer(setting.span, setting.project.host_country).items()
        return [Buyer(name, v[TRANSPORT], v[EXPORT], v[NON_FUEL]) for name, v in volumes]
    sales = setting.methodology.sales
    if sales is None or (table := sales.buyers) is None:
        return []
    buyers = []
    for row in map(context.in_row, context.rows(table.key)):
        values = (row.entry(column.address(row)).value for column in table.columns[1:])
        transport, exported, non_fuel = (v if isinstance(v, Decimal) else None for v in values)
        if transport is not None:
            buyers.append(Buyer(table.row_name(row), transport, exported, non_fuel))
    return buyers


def sold_in(context: Context) -> Decimal:
    """Return what left the plant in the period, for any use and as measured."""
    sales, buyers = setting_of(context).methodology.sales, buyers_of(context)
    assert sales
    listed = sum((b.transport + (b.exported or 0) + (b.non_fuel or 0) for b in buyers), Decimal(0))
    return max(as_measured(sales.volume, sales, context), listed)


def as_measured(number: Number, sales: Sales, context: Context) -> Decimal:
    """Return an amount in the sales unit, uncorrected: a calibration moves no ethanol."""
    measured = context.entry(number.address(context)).measured
    return convert(measured or number.amount(context), number.unit, sales.unit.symbol)
