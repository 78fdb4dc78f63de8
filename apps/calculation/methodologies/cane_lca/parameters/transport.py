from functools import partial

from ....language.messages import gettext_noop as _
from ....language.parameters import ConservativeDirection, Number, Percentage, YesNo
from ....language.ranges import ABOVE_ZERO, Range
from ...fuels import DIESEL_BY_VOLUME
from . import plans
from .farms import USUAL_PER_LITRE

_USUAL_ECONOMY = Range("0.8", "8")

truck_share = Percentage(
    id="22",
    key="truck_share",
    symbol="β",
    label=_("Cane carried by truck"),
    help=_("The rest is taken to come by animal cart, with no emissions."),
    plan=plans.HAULAGE,
)
uses_trucks = truck_share.above(0)
_of_trucks = partial(Number, range=ABOVE_ZERO, when=uses_trucks)
cane_distance = _of_trucks(
    id="21",
    key="cane_distance",
    symbol="D_cane",
    label=_("Distance from field to factory"),
    help=_("The average, one way."),
    hint=_("The trip back is added for you."),
    unit="km",
    usual=Range("2", "150"),
    plan=plans.HAULAGE,
)
truck_capacity = _of_trucks(
    id="23",
    key="truck_capacity",
    symbol="TC",
    label=_("Load of a cane truck"),
    help=_("The average over the fleet."),
    unit="t",
    other_units=("kg",),
    usual=Range("3", "80"),
    carries_over=True,
    plan=plans.TRUCK_SIZE,
    conservative_direction=ConservativeDirection.LOWER,
)
truck_economy = _of_trucks(
    id="24",
    key="truck_economy",
    symbol="FE_truck",
    label=_("Fuel economy of a cane truck"),
    help=_("From the vehicle records."),
    unit="km/l",
    other_units=("l/100km", "l/km"),
    usual=_USUAL_ECONOMY,
    carries_over=True,
    plan=plans.TRUCK,
)
truck_fuel_factor = _of_trucks(
    id="25",
    key="truck_fuel_factor",
    symbol="CEF_truck",
    label=_("Emission factor of the trucks' fuel"),
    help=_("From national data or the IPCC."),
    unit="kgCO2e/l",
    other_units=("tCO2e/kl",),
    usual=USUAL_PER_LITRE,
    references=(DIESEL_BY_VOLUME,),
    carries_over=True,
    plan=plans.VEHICLE_FUEL,
)

delivery_counts = YesNo(
    id="30",
    key="delivery_counts",
    symbol="TEC",
    label=_("Delivering the ethanol is an extra trip"),
    hint=_("Yes if the gasoline that it replaces made no similar trip to the blending point."),
    plan=plans.GASOLINE_SUPPLY,
)
_of_deliveries = partial(Number, range=ABOVE_ZERO, when=delivery_counts.yes)
delivery_distance = _of_deliveries(
    id="26",
    key="delivery_distance",
    symbol="D_delivery",
    label=_("Distance to the blender and back"),
    help=_("The average round trip of a tanker."),
    unit="km",
    plan=plans.DELIVERY,
)
tanker_capacity = _of_deliveries(
    id="27",
    key="tanker_capacity",
    symbol="V_tanker",
    label=_("Load of an ethanol tanker"),
    help=_("The volume that one trip delivers."),
    unit="l",
    other_units=("kl", "m3"),
    equation_unit="kl",
    usual=Range("5000", "60000"),
    carries_over=True,
    plan=plans.TANKER,
)
tanker_economy = _of_deliveries(
    id="28",
    key="tanker_economy",
    symbol="FE_tanker",
    label=_("Fuel economy of a tanker"),
    help=_("From the vehicle records."),
    unit="km/l",
    other_units=("l/100km", "l/km"),
    usual=_USUAL_ECONOMY,
    carries_over=True,
    plan=plans.TANKER,
)
tanker_fuel_factor = _of_deliveries(
    id="29",
    key="tanker_fuel_factor",
    symbol="CEF_tanker",
    label=_("Emission factor of the tankers' fuel"),
    help=_("From national data or the IPCC."),
    unit="kgCO2e/l",
    other_units=("tCO2e/kl",),
    usual=USUAL_PER_LITRE,
    references=(DIESEL_BY_VOLUME,),
    carries_over=True,
    plan=plans.VEHICLE_FUEL,
)
