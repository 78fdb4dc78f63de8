"""When a sugar cane project qualifies."""

from collections.abc import Iterator

from ...engine.design import Design, Stage
from ...language.catalogue import Section
from ...language.checks import Check
from ...language.context import Context
from ...language.messages import gettext as translate
from ...language.messages import gettext_noop as _
from ...language.parameters import Choice
from ...schemes.credits.design import description, helpers
from ...schemes.credits.design import questions as q
from ...schemes.credits.design.additionality import additionality
from ..common import BLEND_IS_WITHIN_E20
from . import leakage
from .fuel_choice import FUEL_CHOICE
from .parameters import energy, fixed, national, sales

USE_CAN_BE_VERIFIED = q.must_be_yes(
    q.question(
        "use_can_be_verified",
        _("It can be verified that the ethanol is used in transport in the host country"),
    ),
    _("The ethanol's use in transport in the host country cannot be verified."),
)
NO_FUEL_SWITCH = q.must_be_yes(
    q.question(
        "no_switch_from_other_fuels",
        _("No vehicles switch to gasohol from LPG, LNG, CNG or biodiesel because of the project"),
    ),
    _("The project draws vehicles away from other alternative fuels."),
)
GROWS_ITS_CANE = q.must_be_yes(
    q.question("includes_cane_growing", _("The project includes growing the cane")),
    _("The project does not include growing the cane."),
)
NO_OTHER_FUEL = q.must_be_no(
    q.question(
        "other_fuel_is_feasible",
        _("The proponent could invest in LPG, LNG, CNG or biodiesel instead"),
    ),
    _("Another alternative fuel is not feasible for the proponent."),
    _("The proponent could invest in another alternative fuel."),
)
_CONDITIONS = (
    q.must_be_yes(
        q.question(
            "market_has_room",
            _("National ethanol production stays within what the country can blend"),
            _("That is 20% of its gasoline demand, or a lower legal limit."),
        ),
        _("The country makes more ethanol than it can blend."),
    ),
    q.must_be_no(
        q.question("has_enforced_mandate", _("An ethanol mandate is effectively enforced")),
        _("No ethanol mandate is effectively enforced."),
        _("An ethanol mandate is enforced, so the ethanol earns no credits."),
    ),
    USE_CAN_BE_VERIFIED,
    BLEND_IS_WITHIN_E20,
    NO_FUEL_SWITCH,
    NO_OTHER_FUEL,
    GROWS_ITS_CANE,
)
# The market, the mandate and the blend follow from each period's own values.
EACH_PERIOD = tuple(map(q.again_each_period, (USE_CAN_BE_VERIFIED, NO_FUEL_SWITCH, GROWS_ITS_CANE)))

_APPLICABILITY = Stage(
    Section(
        "applicability",
        _("Applicability"),
        _("The mandate and the investment in another fuel need a No. The other five need a Yes."),
        tuple(condition.parameter for condition in _CONDITIONS),
    ),
    requirements=_CONDITIONS,
)

_BASELINE = q.baseline_stage(
    unchanged=q.question("no_investment", _("Without credits, the proponent would not invest")),
    failure=_("The proponent would invest anyway, so the baseline is not “no investment”."),
    alternatives={
        q.question("built_without_credits", _("The plant would be built without credits")): _(
            "The plant would be built without credits, so it is its own baseline."
        ),
        q.question(
            "other_fuel_instead", _("The proponent would invest in another alternative fuel")
        ): _("The proponent would invest in another fuel, so that is the baseline."),
    },
    intro=_("The methodology applies only if the first of these three is what would happen."),
)

proponent = Choice(
    key="proponent",
    label=_("Who makes the ethanol"),
    hint=_("Only a sugar factory may use barrier analysis. Others need the investment analysis."),
    options={"sugar-factory": _("A sugar factory"), "other": _("An oil company, or anyone else")},
    needs_justification=True,
)

area_grows = q.question("cane_area_grows", _("The project will add to the area under cane"))
deforestation = q.question(
    "deforestation_occurred",
    _("The host country lost forest in the last five years for which there are data"),
    when=area_grows.yes,
)
clearing_is_charged = q.question(
    "clearing_is_charged",
    _("The added area is counted once as cleared forest"),
    _("Say which forest it stands for. Enter the area and its dry matter in the estimate."),
    when=area_grows.yes & deforestation.yes,
)


def _estimate_charges_it(context: Context) -> Iterator[Check]:
    is_declared = (clearing_is_charged.when & clearing_is_charged.yes).holds(context)
    if is_declared and not leakage.charged_so_far.value(context):
        message = translate("The estimate charges no land. Check its section on land.")
        yield Check.warning("no-land-charged", clearing_is_charged.address(context), message)


_CO2, _ALL = "CO₂", "CO₂, CH₄, N₂O"
_BOUNDARY = Stage(
    Section(
        "boundary",
        _("Project boundary"),
        "",
        (q.boundary_fits, area_grows, deforestation, clearing_is_charged),
    ),
    requirements=(
        q.BOUNDARY_FITS,
        q.must_be_yes(clearing_is_charged, _("The added cane land is not charged as clearing.")),
    ),
    rules=(_estimate_charges_it,),
    exhibits=(
        q.boundary_table(
            q.Source(q.BASELINE, _("Burning gasoline"), _CO2, _("What is replaced")),
            q.Source(
                q.BASELINE, _("Producing and refining it"), _CO2, _("Only its home-made share")
            ),
            q.Source(q.PROJECT, _("Making fertiliser"), _ALL, _("Part of the life cycle")),
            q.Source(q.PROJECT, _("Nitrogen in the soil"), "N₂O", _("Fertiliser and manure")),
            q.Source(q.PROJECT, _("Burning cane trash"), "CH₄, N₂O", _("Its CO₂ is from biomass")),
            q.Source(q.PROJECT, _("Farm machines and cane trucks"), _CO2, _("Diesel")),
            q.Source(q.PROJECT, _("Making ethanol"), _CO2, _("Fossil fuel and electricity")),
            q.Source(q.PROJECT, _("Delivering ethanol"), _CO2, _("Where it adds to transport")),
            q.Source(q.PROJECT, _("Fermenting and burning ethanol"), "", _("From biomass")),
            q.Source(_("Leakage"), _("Clearing forest"), _CO2, _("Once for each added hectare")),
        ),
    ),
)

DESIGN = Design(
    stages=(
        description.PROJECT,
        _APPLICABILITY,
        _BASELINE,
        FUEL_CHOICE,
        *additionality(proponent, may_use_barriers=proponent.is_("sugar-factory")),
        _BOUNDARY,
        q.renewal_stage(
            q.baseline_review,
            q.review(
                "gasoline_factor_review",
                _("Are the gasoline factors still right?"),
                _("Weigh the studies published since against the factors in use."),
            ),
            q.review(
                "displacement_review",
                _("Is Q, the gasoline that a litre replaces, still right?"),
                _("Weigh the vehicle tests made since against the figures in use."),
            ),
        ),
        description.ENVIRONMENT,
        description.STAKEHOLDERS,
    ),
    helpers=(
        helpers.output_from_capacity(sales.ethanol_used),
        helpers.combined_margin(energy.grid_factor),
    ),
    clearing=leakage.leakage,
    reviewed=(*fixed.DISPLACEMENT, fixed.tank_to_wheel, fixed.well_to_wheel),
    logged=(national.gasohol_use, national.gasoline_use, national.new_studies),
)
