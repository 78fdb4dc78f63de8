"""Edition 1, put together from the modules beside this one."""

from ...engine.design import DESIGN_HOLDS
from ...engine.methodology import Chapter, Flow, Methodology, Sales
from ...language.catalogue import Section
from ...language.messages import gettext_noop as _
from ...records.deliveries import LITRES
from ...schemes.credits.estimate import expected_annual_reductions
from ...schemes.credits.scheme import CREDITS
from ..common import blend_requirement, ethanol_produced, opening_stock
from . import equations as eq
from . import parameters as p
from .checks import RULES
from .design import DESIGN, EACH_PERIOD
from .interpretations import INTERPRETATIONS

_SOURCES = (eq.rice_transport, eq.factory_fuel, eq.grid_power, eq.captive_power)

methodology = Methodology(
    key="rice",
    name=_("Broken rice"),
    title=_("Production of rice-based bio-ethanol for transportation"),
    status=_("Proposed CDM methodology, version 1 of 26 December 2005; not an approved one"),
    fixed_for_crediting=(Section("estimate", _("Estimate"), "", (expected_annual_reductions,)),),
    monitored=(
        Section(
            "sales",
            _("Sales"),
            _("The ethanol that replaced gasoline. Have the buyers' receipts at hand."),
            (
                p.ethanol_used,
                p.gasoline_share,
                p.ethanol_energy_content,
                ethanol_produced,
                opening_stock,
                *(requirement.parameter for requirement in EACH_PERIOD),
            ),
        ),
        Section(
            "energy",
            _("Factory energy"),
            _("All fuel and electricity that the plant used."),
            (p.fuels, p.grid_electricity, p.grid_factor, p.captive_power),
        ),
        Section(
            "transport",
            _("Transport"),
            _("Bringing the broken rice to the plant."),
            (p.transport_fuel, p.transport_fuel_energy, p.transport_fuel_factor),
        ),
        Section(
            "national",
            _("National data"),
            _("Published figures for the gasoline that was replaced."),
            (p.gasoline_carbon, p.carbon_oxidised),
        ),
        Section(
            "land",
            _("Land"),
            _("Emissions elsewhere, if other crops are grown in place of the rice."),
            (p.displaced_crops, p.no_diversion_statement),
        ),
    ),
    scheme=CREDITS,
    chapters=(
        Chapter(_("Baseline emissions"), (eq.baseline_emissions,)),
        Chapter(_("Project emissions"), (*_SOURCES, eq.production, eq.project_emissions)),
        Chapter(_("Leakage"), (eq.leakage,)),
        Chapter(_("Emission reductions"), (eq.emission_reductions,)),
    ),
    sources=_SOURCES,
    requirements=(blend_requirement(p.gasoline_share), *EACH_PERIOD, DESIGN_HOLDS),
    sales=Sales(p.ethanol_used, ethanol_produced, opening_stock, LITRES),
    flows=(
        Flow(
            _("Broken rice, by barge or truck"), "1–3", (p.transport_fuel, p.transport_fuel_energy)
        ),
        Flow(_("Fuel for heat"), "4, 5", (p.fuels,)),
        Flow(_("Grid electricity"), "6, 7", (p.grid_electricity,), p.grid_electricity.above(0)),
        Flow(_("Own power"), "8, 9", (p.captive_power,)),
        Flow(
            _("Ethanol to the blenders"),
            "10, 11",
            (p.ethanol_used, p.ethanol_energy_content, ethanol_produced),
            is_output=True,
        ),
    ),
    rules=RULES,
    design=DESIGN,
    interpretations=INTERPRETATIONS,
)
