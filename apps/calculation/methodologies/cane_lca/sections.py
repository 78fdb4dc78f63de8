"""The order in which people meet the parameters."""

from ...engine.methodology import Flow
from ...language.catalogue import Section
from ...language.messages import gettext_noop as _
from ...schemes.credits.estimate import expected_annual_reductions
from ..common import buyers, ethanol_produced, opening_stock
from .design import EACH_PERIOD
from .leakage import forest_dry_matter
from .parameters import energy, farms, feedstock, fixed, land, national, sales, totals, transport
from .parameters.mills import mills

FIXED_FOR_PROJECT = (
    Section("before", _("Land before the project"), "", (land.pre_project_cane_area,)),
)

FIXED_FOR_CREDITING = (
    Section("displacement", _("Gasoline replaced"), "", fixed.DISPLACEMENT),
    Section("estimate", _("Estimate"), "", (expected_annual_reductions,)),
    Section("editions", _("Published factors"), "", (fixed.factor_set, fixed.gwp_set)),
    Section(
        "overrides",
        _("Single factors"),
        _("Leave these empty unless you have better local data. Your own value needs a source."),
        (
            fixed.tank_to_wheel,
            fixed.well_to_wheel,
            fixed.ef1,
            fixed.ef4,
            fixed.ef5,
            fixed.frac_gasf,
            fixed.frac_gaam,
            fixed.frac_leach,
            fixed.fraction_oxidised,
            fixed.gwp_ch4,
            fixed.gwp_n2o,
        ),
    ),
)

MONITORED = (
    Section(
        "sales",
        _("Sales"),
        _("The ethanol that replaced gasoline. Have the sales ledger at hand."),
        (sales.ethanol_used, sales.gasoline_share, buyers, ethanol_produced, opening_stock),
    ),
    Section(
        "feedstock",
        _("Feedstock"),
        _("What went into the ethanol. Give the totals and the ratios follow, or type the ratios."),
        (
            feedstock.feedstock,
            feedstock.molasses_ethanol_share,
            totals.cane_used,
            feedstock.cane_per_ethanol,
            totals.molasses_used,
            feedstock.molasses_per_ethanol,
            mills,
            feedstock.mill_cane_crushed,
            totals.sugar_made,
            totals.molasses_made,
            feedstock.sugar_recovery,
            feedstock.molasses_recovery,
            feedstock.molasses_yield,
            feedstock.molasses_sugars,
            feedstock.raw_sugar_sugars,
            feedstock.mill_emissions,
        ),
    ),
    Section(
        "farms",
        _("Farms"),
        _("Averages over all the farms that supplied cane, from the extension service."),
        (
            farms.cane_yield,
            farms.fertilisers,
            farms.manure_rate,
            farms.manure_nitrogen,
            farms.farm_diesel,
            farms.diesel_factor,
            farms.burned_share,
        ),
    ),
    Section(
        "energy",
        _("Factory energy"),
        _("All fuel and electricity that the ethanol factory used, for exports too."),
        (
            energy.fuels,
            energy.grid_electricity,
            energy.electricity,
            energy.grid_share,
            energy.grid_factor,
            energy.captive_power,
            energy.power_sold,
        ),
    ),
    Section(
        "transport",
        _("Transport"),
        _("Cane on its way in, and ethanol on its way out."),
        (
            transport.truck_share,
            transport.cane_distance,
            transport.truck_capacity,
            transport.truck_economy,
            transport.truck_fuel_factor,
            transport.delivery_counts,
            transport.delivery_distance,
            transport.tanker_capacity,
            transport.tanker_economy,
            transport.tanker_fuel_factor,
        ),
    ),
    Section(
        "national",
        _("National data"),
        _("For the whole calendar year that holds most of this period's days."),
        (
            national.gasoline_production,
            national.gasoline_imports,
            national.gasoline_consumption,
            national.ethanol_production,
            national.blend_ceiling,
            national.mandate_enforced,
            *(requirement.parameter for requirement in EACH_PERIOD),
            national.gasohol_use,
            national.gasoline_use,
            national.new_studies,
            national.registered_projects,
        ),
    ),
    Section(
        "land",
        _("Land"),
        _("New cane land counts as cleared forest, unless deforestation can be ruled out."),
        (
            land.cane_area,
            land.area_from_other_causes,
            land.deforestation_ruled_out,
            forest_dry_matter,
        ),
    ),
)

_OF_THE_FIELD = (farms.cane_yield, farms.farm_diesel, farms.manure_nitrogen, farms.fertilisers)
_OF_THE_CANE = (*_OF_THE_FIELD, land.cane_area, transport.truck_capacity)
FLOWS = (
    Flow(
        _("Cane from the farms"),
        "2, 9–13, 21–25",
        (feedstock.cane_per_ethanol, *_OF_THE_CANE),
        when=feedstock.uses_juice,
    ),
    Flow(
        _("Molasses, from cane through the sugar mill"),
        "3–13, 21–25",
        (
            feedstock.molasses_per_ethanol,
            feedstock.sugar_recovery,
            feedstock.molasses_recovery,
            feedstock.molasses_yield,
            feedstock.molasses_sugars,
            feedstock.raw_sugar_sugars,
            feedstock.mill_emissions,
            *_OF_THE_CANE,
        ),
        when=feedstock.uses_one_mill,
    ),
    Flow(
        _("Molasses"),
        "3–13, 21–25",
        (mills, feedstock.molasses_per_ethanol, *_OF_THE_CANE),
        when=feedstock.uses_mills,
    ),
    Flow(_("Fuel for heat"), "14, 15", (energy.fuels,)),
    Flow(
        _("Grid electricity"),
        "16, 17, 20",
        (energy.grid_electricity, energy.electricity),
        energy.uses_grid,
    ),
    Flow(_("Own power"), "16–19", (energy.captive_power, energy.electricity)),
    Flow(
        _("Ethanol to the blenders"),
        "1, 26–30",
        (sales.ethanol_used, ethanol_produced),
        is_output=True,
    ),
)
