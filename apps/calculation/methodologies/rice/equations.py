from ...language.expressions import Equation, When
from ...language.messages import gettext_noop as _
from ..common import CO2_PER_CARBON
from . import parameters as p

baseline_emissions = Equation(
    number="1",
    key="BE",
    label=_("Baseline emissions"),
    unit="tCO2e",
    formula=p.ethanol_used
    * p.ethanol_energy_content
    * p.gasoline_carbon
    * CO2_PER_CARBON
    * p.carbon_oxidised,
)

rice_transport = Equation(
    number="3",
    key="PE_RMT",
    symbol="PE^RMT",
    label=_("Transport of rice"),
    unit="tCO2e",
    formula=When(
        p.transport_fuel.above(0),
        p.transport_fuel * p.transport_fuel_energy * p.transport_fuel_factor,
        why_not=_("No fuel was used to bring the rice."),
    ),
)
factory_fuel = Equation(
    key="PE_fuel",
    label=_("Fuel for heat"),
    unit="tCO2e",
    formula=p.fuels.sum(p.fuel_amount * p.fuel_factor),
)
grid_power = Equation(
    key="PE_grid",
    label=_("Grid electricity"),
    unit="tCO2e",
    formula=When(
        p.grid_electricity.above(0),
        p.grid_electricity * p.grid_factor,
        why_not=_("No electricity came from the grid."),
    ),
)
captive_power = Equation(
    key="PE_captive",
    label=_("Own generators"),
    unit="tCO2e",
    formula=p.captive_power.sum(p.captive_generated * p.captive_factor),
)
production = Equation(
    number="4",
    key="PE_BFP",
    symbol="PE^BFP",
    label=_("Making the ethanol"),
    unit="tCO2e",
    formula=factory_fuel + grid_power + captive_power,
    interpretations=("R3",),
)
project_emissions = Equation(
    number="2",
    key="PE",
    label=_("Project emissions"),
    unit="tCO2e",
    formula=rice_transport + production,
    interpretations=("R4",),
)

leakage = Equation(
    number="5",
    key="LE",
    symbol="L",
    label=_("Leakage"),
    unit="tCO2e",
    formula=p.displaced_crops.sum(p.crop_fertiliser + p.crop_fuel),
)

emission_reductions = Equation(
    number="6",
    key="ER",
    label=_("Emission reductions"),
    unit="tCO2e",
    formula=baseline_emissions - project_emissions - leakage,
)
