"""Equations 25 to 28: making and delivering the ethanol, and the project's total."""

from ...language.expressions import Equation, When
from ...language.messages import gettext_noop as _
from . import electricity, mills
from .allocation import KG_PER_T_CO2, allocation, ethanol_from_molasses, field_emissions
from .parameters import energy, feedstock, transport
from .parameters.sales import ethanol_used

heat = Equation(
    key="PE_fuel",
    label=_("Fuel for heat"),
    unit="tCO2e",
    formula=energy.fuels.sum(energy.fuel_amount * energy.fuel_factor),
)
grid_power = Equation(
    key="PE_grid",
    label=_("Grid electricity"),
    unit="tCO2e",
    formula=When(
        energy.uses_grid,
        electricity.grid_emissions,
        why_not=_("No electricity came from the grid."),
    ),
)
captive_power = Equation(
    key="PE_captive",
    label=_("Own generators"),
    unit="tCO2e",
    formula=electricity.captive_emissions
    + energy.captive_power.sum(
        energy.captive_fuel * energy.captive_fuel_factor, where=~energy.captive_factor.given
    ),
    interpretations=("R8",),
)
crushing = Equation(
    key="PE_mill",
    label=_("Crushing at the mill"),
    unit="tCO2e",
    when=feedstock.uses_molasses,
    formula=When(
        feedstock.lists_mills,
        mills.crushing_per_molasses * feedstock.molasses_per_ethanol * ethanol_from_molasses,
        otherwise=When(
            feedstock.mill_emits,
            feedstock.mill_emissions
            / feedstock.mill_cane_crushed
            * allocation
            * feedstock.molasses_per_ethanol
            * ethanol_from_molasses,
            why_not=_("The mill used no fossil energy beyond what the factory reports."),
        ),
    ),
    interpretations=("R7",),
)
production = Equation(
    number="25",
    key="PPE",
    label=_("Making the ethanol"),
    unit="tCO2e",
    formula=heat + grid_power + captive_power + When(feedstock.uses_molasses, crushing),
    interpretations=("R8",),
)
delivery = Equation(
    number="26",
    key="TE",
    label=_("Delivering ethanol"),
    unit="tCO2e",
    formula=When(
        transport.delivery_counts.yes,
        (ethanol_used / transport.tanker_capacity)
        * (transport.delivery_distance / transport.tanker_economy)
        * (transport.tanker_fuel_factor / KG_PER_T_CO2),
        why_not=_("The gasoline replaced would have made a similar trip."),
    ),
    interpretations=("R5", "R9"),
)
project_emissions = Equation(
    number="27, 28",
    key="PE",
    label=_("Project emissions"),
    unit="tCO2e",
    formula=field_emissions + production + delivery,
)

SOURCES = (heat, grid_power, captive_power, crushing, delivery)
EQUATIONS = (
    heat,
    *electricity.EQUATIONS,
    grid_power,
    captive_power,
    crushing,
    production,
    delivery,
    project_emissions,
)
