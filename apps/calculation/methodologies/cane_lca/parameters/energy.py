from functools import partial

from ....language.conditions import ALWAYS
from ....language.messages import gettext_noop as _
from ....language.parameters import ConservativeDirection, Number, Percentage, Table, name_column
from ....language.ranges import ABOVE_ZERO, Range
from ...common import GRID_FACTOR_HELP
from ...fuels import FUELS_BY_ENERGY, factor_by_mass
from . import plans

_PER_ELECTRICITY = ("kgCO2e/kWh", "gCO2e/kWh")

_metered = partial(Number, is_cumulative=True, plan=plans.FACTORY_ENERGY)
fuel_amount = _metered(
    id="14",
    key="amount",
    symbol="FF_i",
    label=_("Amount burned"),
    unit="t",
    other_units=("kg",),
    conservative_direction=ConservativeDirection.HIGHER,
)
fuel_factor = factor_by_mass(id="15", symbol="CEFF_i", plan=plans.FUEL_FACTOR)
fuels = Table(
    id="14, 15",
    key="fuels",
    label=_("Fossil fuels burned for heat"),
    hint=_("One row for each fuel. Bagasse and other biomass do not belong here."),
    columns=(name_column(_("Fuel")), fuel_amount, fuel_factor),
    add_label=_("Add a fuel"),
    none_label=_("No fossil fuel was burned"),
)
electricity = _metered(
    id="16",
    key="electricity",
    symbol="EL",
    label=_("Electricity used by the ethanol factory"),
    help=_("From the grid and from your own generators together."),
    unit="MWh",
    other_units=("kWh",),
    conservative_direction=ConservativeDirection.HIGHER,
)
grid_share = Percentage(
    id="17",
    key="grid_share",
    symbol="s_grid",
    label=_("Share that came from the grid"),
    hint=_("This and the shares of your own generators must add up to 100."),
    plan=plans.FACTORY_ENERGY,
)
grid_factor = Number(
    id="20",
    key="grid_factor",
    symbol="CEF_G",
    label=_("Emission factor of the grid"),
    help=GRID_FACTOR_HELP,
    unit="tCO2e/MWh",
    other_units=_PER_ELECTRICITY,
    range=ABOVE_ZERO,
    usual=Range("0.05", "1.4"),
    when=grid_share.above(0),
    carries_over=True,
    plan=plans.GRID,
)
captive_share = Percentage(
    id="17",
    key="share",
    symbol="s_i",
    label=_("Share of the electricity"),
    plan=plans.FACTORY_ENERGY,
)
captive_factor = Number(
    id="19",
    key="factor",
    symbol="EF_CP,i",
    label=_("Emissions per unit generated"),
    hint=_("0 for bagasse and other biomass."),
    unit="tCO2e/MWh",
    other_units=_PER_ELECTRICITY,
    usual=Range("0.05", "2", or_zero=True),
    optional=ALWAYS,
    carries_over=True,
    plan=plans.CAPTIVE_FACTOR,
)
captive_fuel = _metered(
    key="fuel_energy",
    symbol="FF_CP,i",
    label=_("Fossil fuel burned"),
    hint=_("Instead of the emissions per unit generated."),
    unit="TJ",
    other_units=("GJ", "MJ"),
    when=~captive_factor.given,
    optional=ALWAYS,
    conservative_direction=ConservativeDirection.HIGHER,
)
captive_fuel_factor = Number(
    id="19",
    key="fuel_factor",
    symbol="CEF_CP,i",
    label=_("Emission factor of that fuel"),
    unit="tCO2e/TJ",
    other_units=("kgCO2e/GJ", "kgCO2e/TJ"),
    usual=Range("50", "120"),
    references=FUELS_BY_ENERGY,
    when=~captive_factor.given,
    optional=ALWAYS,
    carries_over=True,
    plan=plans.CAPTIVE_FACTOR,
)
captive_power = Table(
    id="17–19",
    key="captive_power",
    label=_("The factory's own generators"),
    hint=_(
        "One row for each source of captive power. Give either its emissions per unit "
        "generated, or the fuel that it burned with that fuel's factor."
    ),
    columns=(
        name_column(_("Power source"), id="18"),
        captive_share,
        captive_factor,
        captive_fuel,
        captive_fuel_factor,
    ),
    add_label=_("Add a power source"),
    none_label=_("The factory generated no electricity"),
)
