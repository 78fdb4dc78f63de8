"""The catalogue. IDs are those of the monitoring methodology, not of the design document."""

from functools import partial

from ...language.conditions import ALWAYS, Question
from ...language.messages import gettext_noop as _
from ...language.parameters import ConservativeDirection, Number, Plan, Table, Text, name_column
from ...language.ranges import ABOVE_ZERO, Range
from .. import common
from ..common import CALCULATED, GRID_FACTOR_HELP, LOW, MEASURED, MEDIUM, MONTHLY, YEARLY
from ..fuels import ETHANOL_ENERGY, FUELS_BY_ENERGY, amount_burned, factor_by_mass, fuel_columns

_RECEIPTS = _("Cross-checked with sales or purchase receipts")
_PUBLISHED = _("Taken from reliable national or IPCC data")
_PLANT = _("The ethanol plant")
_STATISTICS = Plan(_("National or IPCC data"), CALCULATED, YEARLY, LOW, _PUBLISHED)
_HEATING_VALUE = Plan(
    _("Plant, national or IPCC data"), _("Measured or calculated"), YEARLY, LOW, _PUBLISHED
)
_PER_ELECTRICITY = ("tCO2e/MWh", "kgCO2e/kWh", "gCO2e/kWh")

_read_monthly = partial(Number, is_cumulative=True, needs_readings=True)
ethanol_used = _read_monthly(
    id="10",
    key="ethanol_used",
    symbol="BF^vol",
    label=_("Ethanol used in transport"),
    help=_("What the buyers blended into fuel for vehicles."),
    hint=_("Leave out exports and other uses."),
    unit="kl",
    other_units=("l", "m3"),
    usual=Range("200", "1000000", or_zero=True),
    plan=Plan(_("The petroleum company"), MEASURED, MONTHLY, LOW, _RECEIPTS),
    conservative_direction=ConservativeDirection.LOWER,
)
gasoline_share = common.gasoline_in_blend(plan=Plan(_("The petroleum company"), MEASURED, YEARLY))
ethanol_energy_content = Number(
    id="11",
    key="ethanol_energy_content",
    symbol="CV^BF",
    label=_("Energy content of the ethanol"),
    hint=_("Use the net (lower) heating value, to match the factor for gasoline."),
    unit="TJ/kl",
    other_units=("MJ/l", "GJ/kl"),
    range=Range("0.018", "0.025"),
    references=(ETHANOL_ENERGY,),
    carries_over=True,
    plan=_HEATING_VALUE,
    interpretations=("R2",),
    conservative_direction=ConservativeDirection.LOWER,
)
gasoline_carbon = Number(
    id="12",
    key="gasoline_carbon",
    symbol="CEF",
    label=_("Carbon content of gasoline"),
    hint=_("Tonnes of carbon, not of CO₂, per terajoule."),
    unit="tC/TJ",
    range=ABOVE_ZERO,
    usual=Range("17", "21"),
    carries_over=True,
    plan=_STATISTICS,
)
carbon_oxidised = Number(
    id="13",
    key="carbon_oxidised",
    symbol="FCO",
    label=_("Fraction of that carbon which burns"),
    hint=_("A fraction such as 0.99."),
    unit="",
    other_units=("%",),
    range=Range("0", "1", above_low=True),
    usual=Range("0.95", "1"),
    carries_over=True,
    plan=_STATISTICS._replace(source=_("IPCC data")),
)

transport_fuel = _read_monthly(
    id="1",
    key="transport_fuel",
    symbol="TF^RMT",
    label=_("Fuel used to bring the rice"),
    help=_("By barges and trucks, out and back, over the whole period."),
    unit="l",
    other_units=("kl", "m3"),
    plan=Plan(_("The transport company"), MEASURED, MONTHLY, LOW, _RECEIPTS),
    interpretations=("R5",),
    conservative_direction=ConservativeDirection.HIGHER,
)
transport_fuel_energy = Number(
    id="2",
    key="transport_fuel_energy",
    symbol="CV^TF",
    label=_("Energy content of that fuel"),
    help=_("Its net calorific value."),
    hint=_("Diesel has about 36 MJ/l."),
    unit="MJ/l",
    other_units=("TJ/kl", "GJ/kl"),
    range=ABOVE_ZERO,
    usual=Range("20", "45"),
    when=transport_fuel.above(0),
    carries_over=True,
    plan=_HEATING_VALUE,
    conservative_direction=ConservativeDirection.HIGHER,
)
transport_fuel_factor = Number(
    id="3",
    key="transport_fuel_factor",
    symbol="COEF^RMT",
    label=_("Emission factor of that fuel"),
    hint=_("Tables usually give it per terajoule; choose that unit and copy the figure."),
    unit="tCO2e/MJ",
    other_units=("tCO2e/TJ", "gCO2e/MJ"),
    usual=Range("0.00005", "0.00011"),
    references=FUELS_BY_ENERGY[:3],
    when=transport_fuel.above(0),
    carries_over=True,
    plan=_STATISTICS,
)

fuel_amount = amount_burned(
    "4", Plan(_PLANT, MEASURED, MONTHLY, LOW, _RECEIPTS), needs_readings=True
)
fuel_factor = factor_by_mass(id="5", symbol="COEF_i^FF", plan=_STATISTICS)
fuels = Table(
    id="4, 5",
    key="fuels",
    label=_("Fossil fuels burned for heat"),
    hint=_("By weight, volume or energy. Leave out rice husk and other biomass."),
    columns=fuel_columns(fuel_amount, fuel_factor),
    add_label=_("Add a fuel"),
    none_label=_("No fossil fuel was burned"),
)
grid_electricity = _read_monthly(
    id="6",
    key="grid_electricity",
    symbol="GE",
    label=_("Electricity bought from the grid"),
    help=_("The total on the power company's bills."),
    hint=_("Enter 0 if there was none."),
    unit="kWh",
    other_units=("MWh",),
    plan=Plan(_("The power company"), MEASURED, MONTHLY, LOW, _RECEIPTS),
    conservative_direction=ConservativeDirection.HIGHER,
)
grid_factor = Number(
    id="7",
    key="grid_factor",
    symbol="COEF^GE",
    label=_("Emission factor of the grid"),
    help=GRID_FACTOR_HELP,
    unit="tCO2e/kWh",
    other_units=_PER_ELECTRICITY,
    usual=Range("0.00005", "0.0014"),
    when=grid_electricity.above(0),
    carries_over=True,
    plan=_STATISTICS._replace(source=_("The power company")),
)
captive_generated = _read_monthly(
    id="8",
    key="generated",
    symbol="CP_i",
    label=_("Electricity generated"),
    unit="kWh",
    other_units=("MWh",),
    plan=Plan(_PLANT, MEASURED, _("Continuously"), LOW, _("Metered under ISO 9001 procedures")),
    conservative_direction=ConservativeDirection.HIGHER,
)
captive_factor = Number(
    id="9",
    key="factor",
    symbol="COEF_i^CP",
    label=_("Emission factor"),
    hint=_("0 for rice husk and other biomass."),
    unit="tCO2e/kWh",
    other_units=_PER_ELECTRICITY,
    usual=Range("0.00005", "0.002", or_zero=True),
    carries_over=True,
    plan=_STATISTICS,
)
captive_power = Table(
    id="8, 9",
    key="captive_power",
    label=_("The plant's own generators"),
    hint=_("One row for each source of captive power."),
    columns=(name_column(_("Power source")), captive_generated, captive_factor),
    add_label=_("Add a power source"),
    none_label=_("The plant generated no electricity"),
)

_CROP_STATISTICS = Plan(
    _("Farm statistics with national or IPCC factors"),
    CALCULATED,
    YEARLY,
    MEDIUM,
    _("Beyond the participants' control"),
)
_of_a_crop = partial(Number, unit="tCO2e", other_units=("kgCO2e",), is_cumulative=True)
crop_fertiliser = _of_a_crop(
    id="14",
    key="fertiliser_emissions",
    symbol="LE_i^N₂O",
    label=_("N₂O from its fertiliser"),
    plan=_CROP_STATISTICS,
)
crop_fuel = _of_a_crop(
    id="15",
    key="fuel_emissions",
    symbol="LE_i^CO₂",
    label=_("CO₂ from its farm fuel"),
    plan=_CROP_STATISTICS,
)
displaced_crops = Table(
    id="14, 15",
    key="displaced_crops",
    label=_("Crops grown to replace diverted rice"),
    hint=_("If the plant took rice that had another use, such as feed, list what replaced it."),
    columns=(name_column(_("Crop")), crop_fertiliser, crop_fuel),
    add_label=_("Add a crop"),
    none_label=_("No rice was diverted"),
)
no_diversion_statement = Text(
    key="no_diversion_statement",
    label=_("Why no rice was diverted"),
    hint=_("For example, how the plant's purchases compare with the region's surplus."),
    when=Question(lambda context: not displaced_crops.rows(context), "displaced_crops is empty"),
    optional=ALWAYS,
)
