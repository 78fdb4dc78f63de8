"""When a broken-rice project qualifies."""

from collections.abc import Iterator

from ...engine.design import Design, Exhibit, Stage
from ...language.catalogue import Section
from ...language.checks import Check, Level, Requirement
from ...language.context import Context
from ...language.messages import gettext as translate
from ...language.messages import gettext_noop as _
from ...language.numbers import show
from ...language.parameters import Number
from ...language.ranges import ABOVE_ZERO
from ...schemes.credits.design import description, helpers
from ...schemes.credits.design import questions as q
from ...schemes.credits.design.additionality import additionality
from ..common import BLEND_IS_WITHIN_E20
from . import parameters as p

FROM_BROKEN_RICE = q.must_be_yes(
    q.question("from_broken_rice", _("The ethanol is made from broken rice")),
    _("The ethanol is not made from broken rice."),
)
REPLACES_GASOLINE = q.must_be_yes(
    q.question("replaces_gasoline", _("The ethanol replaces gasoline as a transport fuel")),
    _("The ethanol does not replace gasoline in transport."),
)
has_policy = q.question(
    "has_ethanol_policy", _("An effective policy or regulation brings ethanol into transport fuel")
)
policy_is_old = q.question(
    "policy_is_from_before_cdm",
    _("It was put into effect before 11 November 2001"),
    _("The day the CDM's rules were adopted. A later policy does not count against the project."),
    when=has_policy.yes,
)
NO_OLD_POLICY = Requirement(
    has_policy,
    ~(has_policy.yes & policy_is_old.yes),
    _("No effective ethanol policy dates from before 11 November 2001."),
    _("An effective ethanol policy dates from before 11 November 2001."),
)

_DECLARED = (FROM_BROKEN_RICE, REPLACES_GASOLINE, BLEND_IS_WITHIN_E20)
EACH_PERIOD = tuple(map(q.again_each_period, (FROM_BROKEN_RICE, REPLACES_GASOLINE)))

_APPLICABILITY = Stage(
    Section(
        "applicability",
        _("Applicability"),
        _(
            "The first three need a Yes. The fourth needs a No, unless that policy dates from "
            "11 November 2001 or later."
        ),
        (*(requirement.parameter for requirement in _DECLARED), has_policy, policy_is_old),
    ),
    requirements=(*_DECLARED, NO_OLD_POLICY),
)

_BASELINE = q.baseline_stage(
    unchanged=q.question("gasoline_goes_on", _("Without the project, gasoline would stay in use")),
    failure=_("Gasoline would not stay in use, so it is not the baseline."),
    alternatives={
        q.question("built_without_credits", _("Ethanol would replace gasoline without credits")): _(
            "Ethanol would come without credits, so gasoline is not the baseline."
        ),
        q.question(
            "other_fuel_instead",
            _("Another alternative fuel would replace gasoline"),
            _("Such as biodiesel, CNG, LNG or LPG."),
        ): _("Another fuel would replace gasoline, so gasoline is not the baseline."),
    },
    intro=_("The methodology applies only if the first of these three is what would happen."),
)

rice_taken = Number(
    key="broken_rice_taken",
    label=_("Broken rice that the plant takes in a year"),
    unit="t",
    range=ABOVE_ZERO,
)
rice_in_region = Number(
    key="broken_rice_in_region",
    label=_("Broken rice that the region yields in a year"),
    unit="t",
    range=ABOVE_ZERO,
    needs_justification=True,
)


def _share(context: Context) -> Exhibit:
    taken, there = rice_taken.value(context), rice_in_region.value(context)
    title = translate("The plant's share of the region's broken rice")
    head = (translate("Taken, t"), translate("In the region, t"), translate("Share"))
    row = (show(taken), show(there), f"{show(100 * taken / there, 2)}%")
    return Exhibit(title, head, (row,), words=0)


def _region_suffices(context: Context) -> Iterator[Check]:
    if rice_taken.value(context) > rice_in_region.value(context):
        message = translate("This is more than the whole region yields.")
        yield Check(Level.ERROR, rice_taken.address(context), message)


_CO2, _SMALL = "CO₂", _("Small; left out on both sides")
_BOUNDARY = Stage(
    Section("boundary", _("Project boundary"), "", (q.boundary_fits, rice_taken, rice_in_region)),
    requirements=(q.BOUNDARY_FITS,),
    rules=(_region_suffices,),
    exhibits=(
        q.boundary_table(
            q.Source(q.BASELINE, _("Burning gasoline in vehicles"), _CO2, _("What is replaced")),
            q.Source(q.BASELINE, _("Carrying gasoline"), _CO2, _("Offsets carrying ethanol")),
            q.Source(q.BASELINE, _("Extracting and refining oil"), "", _("Gives fewer credits")),
            q.Source(q.PROJECT, _("Carrying broken rice"), _CO2, _("Caused by the project")),
            q.Source(q.PROJECT, _("Making ethanol"), _CO2, _("Fuel and electricity")),
            q.Source(q.PROJECT, _("Carrying ethanol"), _CO2, _("Offset by carrying gasoline")),
            q.Source(
                q.PROJECT, _("Growing, carrying and milling paddy"), "", _("Done for food anyway")
            ),
            q.Source(q.PROJECT, _("Burning ethanol"), "", _("Its carbon is from biomass")),
            q.Source(q.PROJECT, _("CH₄ and N₂O from all of these"), "", _SMALL),
        ),
        _share,
    ),
)

DESIGN = Design(
    stages=(
        description.PROJECT,
        _APPLICABILITY,
        _BASELINE,
        *additionality(),
        _BOUNDARY,
        q.renewal_stage(q.baseline_review),
        description.ENVIRONMENT,
        description.STAKEHOLDERS,
    ),
    helpers=(
        helpers.output_from_capacity(p.ethanol_used),
        helpers.fuel_from_loads(p.transport_fuel),
        helpers.combined_margin(p.grid_factor),
    ),
)
