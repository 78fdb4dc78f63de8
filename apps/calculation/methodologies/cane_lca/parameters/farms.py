from ....language.messages import gettext_noop as _
from ....language.parameters import (
    ConservativeDirection,
    Number,
    Percentage,
    Plan,
    Table,
    name_column,
)
from ....language.ranges import ABOVE_ZERO, Range
from ...common import ESTIMATED, YEARLY
from ...fuels import DIESEL_BY_VOLUME
from . import plans

USUAL_PER_LITRE = Range("2", "3.5")

cane_yield = Number(
    id="9",
    key="cane_yield",
    symbol="Y",
    label=_("Cane yield"),
    help=_("All cane harvested on the supplying farms, divided by their area."),
    unit="t/ha",
    other_units=("t/rai", "t/acre"),
    range=ABOVE_ZERO,
    usual=Range("30", "150"),
    plan=plans.FACTORY_RATIO,
    conservative_direction=ConservativeDirection.LOWER,
)
fertiliser_rate = Number(
    id="10",
    key="rate",
    symbol="ACF_i",
    label=_("Amount applied"),
    help=_("Of the product, averaged over all the cane land."),
    unit="t/ha",
    other_units=("kg/ha", "kg/rai", "t/rai", "kg/acre"),
    equation_unit="kg/ha",
    usual=Range("0", "1.5"),
    plan=plans.FARM_INPUT,
)
fertiliser_nitrogen = Percentage(
    key="nitrogen",
    symbol="N_i",
    label=_("Nitrogen content"),
    hint=_("The first number on the bag: 46 for urea, 15 for 15-15-15."),
    carries_over=True,
)
fertiliser_factor = Number(
    key="production_factor",
    symbol="EFP_i",
    label=_("Emissions from making it"),
    help=_("Per kg of product."),
    hint=_("Take the highest for this type in Wood and Cowie (2004)."),
    unit="kgCO2e/kg",
    other_units=("gCO2e/kg", "tCO2e/t"),
    usual=Range("0.01", "12"),
    carries_over=True,
)
fertilisers = Table(
    id="10",
    key="fertilisers",
    label=_("Synthetic fertilisers"),
    hint=_("One row for each product that the farmers applied."),
    columns=(name_column(_("Fertiliser")), fertiliser_rate, fertiliser_nitrogen, fertiliser_factor),
    add_label=_("Add a fertiliser"),
    none_label=_("No synthetic fertiliser was used"),
    interpretations=("R14",),
)
manure_rate = Number(
    id="11",
    key="manure_rate",
    symbol="AM",
    label=_("Manure applied"),
    help=_("Animal manure, averaged over all the cane land."),
    hint=_("Enter 0 if there was none."),
    unit="kg/ha",
    other_units=("t/ha", "kg/rai", "t/rai", "kg/acre"),
    plan=plans.FARM_INPUT,
)
manure_nitrogen = Percentage(
    id="11A",
    key="manure_nitrogen",
    symbol="%N",
    label=_("Nitrogen in the manure"),
    help=_("As a share of the manure's mass."),
    usual=Range("0.2", "6"),
    when=manure_rate.above(0),
    plan=plans.MANURE_ANALYSIS,
    conservative_direction=ConservativeDirection.HIGHER,
)
farm_diesel = Number(
    id="12",
    key="farm_diesel",
    symbol="ACD",
    label=_("Diesel used on the farms"),
    help=_("For preparing land, planting and harvesting."),
    hint=_("Hauling cane comes under Transport."),
    unit="l/ha",
    other_units=("l/rai", "l/acre"),
    usual=Range("20", "400"),
    plan=plans.FARM_DIESEL,
    conservative_direction=ConservativeDirection.HIGHER,
)
diesel_factor = Number(
    key="diesel_factor",
    symbol="EFD",
    label=_("Emission factor of farm diesel"),
    help=_("From national data or the IPCC."),
    unit="kgCO2e/l",
    other_units=("tCO2e/kl", "kgCO2e/kl"),
    range=ABOVE_ZERO,
    usual=USUAL_PER_LITRE,
    references=(DIESEL_BY_VOLUME,),
    carries_over=True,
    plan=Plan(_("National or IPCC data"), ESTIMATED, YEARLY),
)
burned_share = Percentage(
    id="13",
    key="burned_share",
    symbol="CT_burned",
    label=_("Cane land where the trash was burned"),
    help=_("As a share of all the supplying area."),
    plan=plans.BURNING,
)
