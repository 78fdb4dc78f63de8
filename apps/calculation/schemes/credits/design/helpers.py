"""Expected values that follow from a plant's design. Each takes its target's units."""

from decimal import Decimal
from functools import partial

from ....engine.design import Helper
from ....language.catalogue import Ratio
from ....language.conditions import ALWAYS
from ....language.messages import gettext_noop as _
from ....language.parameters import Default, Number, Percentage
from ....language.ranges import ABOVE_ZERO, Range

HELPERS = "helpers"


def output_from_capacity(volume: Number) -> Helper:
    capacity = Number(
        key="daily_capacity",
        symbol="CAP",
        label=_("Ethanol made in a day"),
        hint=_("With the operating days, this gives the ethanol used in transport."),
        unit=volume.unit,
        other_units=volume.other_units,
        optional=ALWAYS,
    )
    days = Number(
        key="operating_days",
        symbol="D",
        label=_("Operating days in a year"),
        unit="",
        counts=_("days"),
        range=Range("1", "366"),
        optional=~capacity.given,
    )
    return Helper(volume, Ratio(capacity, capacity * days, HELPERS), (capacity, days))


def fuel_from_loads(litres: Number) -> Helper:
    hauled = Number(
        key="feedstock_hauled",
        symbol="M",
        label=_("Feedstock hauled in a year"),
        hint=_("With the load and the distance, this gives the transport fuel, there and back."),
        unit="t",
        optional=ALWAYS,
    )
    needed = partial(Number, range=ABOVE_ZERO, optional=~hauled.given)
    load = needed(key="haul_load", symbol="M_load", label=_("Load of one barge or truck"), unit="t")
    distance = needed(key="haul_distance", symbol="L", label=_("Distance, one way"), unit="km")
    use = needed(
        key="haul_fuel_use", symbol="FE", label=_("Fuel use of the barge or truck"), unit="l/km"
    )
    formula = hauled / load * distance * 2 * use
    return Helper(litres, Ratio(hauled, formula, HELPERS), (hauled, load, distance, use))


def combined_margin(factor: Number) -> Helper:
    margin = partial(Number, unit=factor.unit, other_units=factor.other_units, range=factor.range)
    operating = margin(
        key="operating_margin",
        symbol="OM",
        label=_("Operating margin of the grid"),
        hint=_("With the build margin, this gives the grid's emission factor."),
        optional=ALWAYS,
    )
    build = margin(
        key="build_margin",
        symbol="BM",
        label=_("Build margin of the grid"),
        optional=~operating.given,
    )
    weight = Percentage(
        key="operating_weight",
        symbol="w",
        label=_("Weight of the operating margin"),
        default=Default(Decimal(50), _("Equal weights")),
        when=operating.given,
    )
    formula = weight * operating + (1 - weight) * build
    return Helper(factor, Ratio(operating, formula, HELPERS), (operating, build, weight))
