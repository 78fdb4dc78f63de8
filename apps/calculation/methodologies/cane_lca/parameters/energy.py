from functools import partial

from ....language.conditions import ALWAYS, Question
from ....language.messages import gettext_noop as _
from ....language.parameters import ConservativeDirection, Number, Percentage, Table, name_column
from ....language.ranges import ABOVE_ZERO, Range
from ...common import GRID_FACTOR_HELP
from ...fuels import FUELS_BY_ENERGY, USUAL_PER_ENERGY, amount_burned, factor_by_mass, fuel_columns
from . import plans

_PER_ELECTRICITY = ("kgCO2e/kWh", "gCO2e/kWh")

_metered = partial(Number, is_cumulative=True, plan=plans.FACTORY_ENERGY)
fuel_amount = amount_burned("14", plans.FACTORY_ENERGY)
fuel_factor = factor_by_mass(id="15", symbol="CEFF_i", plan=plans.FUEL_FACTOR)
fuels = Table(
    id="14, 15",
    key="fuels",
    label=_("Fossil fuels burned for heat"),
    hint=_("By weight, volume or energy. Leave out bagasse and other biomass."),
    columns=fuel_columns(fuel_amount, fuel_factor),
    add_label=_("Add a fuel"),
    none_label=_("No fossil fuel was burned"),
)

# Electricity is given for each source, or as a total with shares. The way not begun drops out.
has_meters = Question(
    lambda context: grid_electricity.is_started(context) or captive_generated.is_started(context),
    "a source is metered",
)
has_total = Question(
    lambda context: any(number.is_started(context) for number in BY_SHARES),
    "a total or a share is given",
)
is_metered = Question(
    lambda context: has_meters.holds(context) or not has_total.holds(context),
    "metered by source",
)
_by_source = partial(
    _metered,
    unit="MWh",
    other_units=("kWh",),
    when=is_metered,
    conservative_direction=ConservativeDirection.HIGHER,
    stands_for=("electricity",),
)
_by_shares = Question(
    lambda context: has_total.holds(context) or not has_meters.holds(context),
    "no source has its own amount",
)
_OR_SHARES = _("Or give one total and its shares")
_OR_FUEL = _("Or give the fuel that it burned")
grid_electricity: Number = _by_source(
    key="grid_electricity",
    symbol="EL_grid",
    label=_("Electricity taken from the grid"),
    help=_("What the ethanol factory used, by its meter or the bills."),
    hint=_("Enter 0 if there was none."),
    if_missing=_("Missing. Give this, or the factory's total electricity and its shares."),
)
power_sold = _metered(
    key="power_sold",
    symbol="EL_sold",
    label=_("Electricity sold"),
    help=_("Recorded only: it earns no credits, and is not taken off what was used."),
    unit="MWh",
    other_units=("kWh",),
    optional=ALWAYS,
)
electricity = _metered(
    id="16",
    key="electricity",
    symbol="EL",
    label=_("Electricity used by the ethanol factory"),
    help=_("From the grid and from your own generators together."),
    unit="MWh",
    other_units=("kWh",),
    fold=_OR_SHARES,
    when=_by_shares,
    optional=is_metered,
    stands_for=("grid_electricity", "captive_power.generated"),
    conservative_direction=ConservativeDirection.HIGHER,
)
grid_share = Percentage(
    id="17",
    key="grid_share",
    symbol="s_grid",
    label=_("Share that came from the grid"),
    hint=_("This and the shares of your own generators must add up to 100."),
    fold=_OR_SHARES,
    when=_by_shares,
    optional=is_metered,
    plan=plans.FACTORY_ENERGY,
)
uses_grid = (is_metered & grid_electricity.above(0)) | (~is_metered & grid_share.above(0))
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
    when=uses_grid,
    carries_over=True,
    plan=plans.GRID,
)
captive_generated: Number = _by_source(
    key="generated",
    symbol="EL_i",
    label=_("Electricity used"),
    hint=_("By the ethanol factory. Leave out what was sold."),
)
captive_share = Percentage(
    id="17",
    key="share",
    symbol="s_i",
    label=_("Share of the electricity"),
    fold=_OR_SHARES,
    when=_by_shares,
    optional=is_metered,
    plan=plans.FACTORY_ENERGY,
)
BY_SHARES: tuple[Number, ...] = (electricity, grid_share, captive_share)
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
    fold=_OR_FUEL,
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
    fold=_OR_FUEL,
    unit="tCO2e/TJ",
    other_units=("kgCO2e/GJ", "kgCO2e/TJ"),
    usual=USUAL_PER_ENERGY,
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
    hint=_("One row for each source, with its emissions per unit or the fuel it burned."),
    columns=(
        name_column(_("Power source"), id="18"),
        captive_generated,
        captive_factor,
        captive_share,
        captive_fuel,
        captive_fuel_factor,
    ),
    add_label=_("Add a power source"),
    none_label=_("The factory generated no electricity"),
)
