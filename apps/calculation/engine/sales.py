"""Who bought the ethanol, from the deliveries or else from the typed list of buyers."""

from decimal import Decimal

from msgspec import Struct

from ..language.context import Context
from ..language.parameters import Number
from ..language.units import convert
from ..records.deliveries import EXPORT, NON_FUEL, TRANSPORT
from .inputs import PeriodInputs, ProjectInputs


class Buyer(Struct, frozen=True):
    """Volumes in litres. None: not stated."""

    name: str
    transport: Decimal
    exported: Decimal | None
    non_fuel: Decimal | None


def buyers_of(project: ProjectInputs, period: PeriodInputs, context: Context) -> list[Buyer]:
    if period.deliveries:
        span = period.span
        volumes = period.deliveries.summary.by_buyer(span, project.host_country).items()
        return [Buyer(name, v[TRANSPORT], v[EXPORT], v[NON_FUEL]) for name, v in volumes]
    table = project.methodology.sales.buyers
    if table is None:
        return []
    buyers = []
    for row in map(context.in_row, context.rows(table.key)):
        values = (row.entry(column.address(row)).value for column in table.columns[1:])
        transport, exported, non_fuel = (v if isinstance(v, Decimal) else None for v in values)
        if transport is not None:
            buyers.append(Buyer(table.row_name(row), transport, exported, non_fuel))
    return buyers


def sold_in(context: Context) -> Decimal:
    """Return the litres that left the plant in the period, for any use and as measured."""
    project, period = context.setting.project, context.setting.period
    used = _litres(project.methodology.sales.volume, context)
    return max(used, _all_sold(buyers_of(project, period, context)))


def _all_sold(buyers: list[Buyer]) -> Decimal:
    return sum((b.transport + (b.exported or 0) + (b.non_fuel or 0) for b in buyers), Decimal(0))


def _litres(number: Number, context: Context) -> Decimal:
    """Return it as measured: a correction for calibration moves no ethanol."""
    measured = context.entry(number.address(context)).measured
    return convert(measured or number.amount(context), number.unit, "l")
