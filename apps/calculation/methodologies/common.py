"""Wording, ranges and published values that more than one methodology uses."""

from functools import partial

from ..engine.checks.calibrations import check_calibrations
from ..engine.checks.invoices import check_invoices
from ..engine.checks.odd_months import check_odd_months
from ..engine.checks.part_months import check_part_months
from ..language.checks import Requirement
from ..language.conditions import ALWAYS
from ..language.expressions import Constant
from ..language.messages import gettext_noop as _
from ..language.parameters import Number, Plan
from ..language.ranges import Range
from ..records.deliveries import LITRES
from ..schemes.credits.buyers import buyers_table
from ..schemes.credits.design.questions import must_be_yes, question

MEASURED, CALCULATED, ESTIMATED = _("Measured"), _("Calculated"), _("Estimated")
YEARLY, MONTHLY = _("Yearly"), _("Monthly")
LOW, MEDIUM = _("Low"), _("Medium")

CO2_PER_CARBON = Constant("44/12", "tCO2e/tC", _("Mass of CO₂ per mass of carbon"))


gasoline_in_blend = partial(
    Number,
    key="gasoline_share",
    symbol="X",
    label=_("Gasoline in the gasohol sold"),
    hint=_("90 for E10, 80 for E20. Below 80 the methodology does not apply."),
    unit="%",
    range=Range("1", "100", above_low=True, below_high=True),
)


def blend_requirement(gasoline_share: Number) -> Requirement:
    return Requirement(
        gasoline_share,
        gasoline_share.at_least(Constant("0.8", label=_("Least gasoline in the blend"))),
        statement=_("The gasohol sold is at least 80% gasoline."),
        failure=_("The blend is less than 80% gasoline; the methodology allows up to E20."),
    )


BLEND_IS_WITHIN_E20 = must_be_yes(
    question("blend_is_within_e20", _("The gasohol will hold at most 20% ethanol")),
    _("The blend holds more than 20% ethanol."),
)


GRID_FACTOR_HELP = _(
    "The grid's combined margin: mostly the mean of its operating and build margins."
)

ethanol_produced = Number(
    key="ethanol_produced",
    symbol="E_made",
    label=_("Ethanol produced"),
    help=_("All of it, whatever it was sold for."),
    hint=_("Sales are checked against this."),
    unit="kl",
    other_units=("l", "m3"),
    optional=ALWAYS,
    is_cumulative=True,
    plan=Plan(_("Factory data"), MEASURED, YEARLY),
)
opening_stock = Number(
    key="opening_stock",
    symbol="E_stock",
    label=_("Ethanol in stock on the first day"),
    hint=_("Explains sales above the period's production."),
    unit="kl",
    other_units=("l", "m3"),
    optional=ALWAYS,
    plan=Plan(_("Factory data"), MEASURED, YEARLY),
)


buyers = buyers_table(LITRES)

# These judge a period's records against its instruments and the other periods.
RECORD_RULES = (check_calibrations, check_invoices, check_part_months, check_odd_months)
