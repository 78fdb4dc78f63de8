"""Conditions of applicability, and the checks that compare one value with another."""

from collections.abc import Iterator
from decimal import Decimal

from ...engine.checks.values import rule_that
from ...engine.inputs import setting_of
from ...language.catalogue import slots
from ...language.checks import Check, Level, Requirement
from ...language.context import Context
from ...language.entries import Address
from ...language.expressions import Constant, When, lowest
from ...language.messages import gettext as _
from ...language.messages import gettext_noop
from ...language.numbers import show, show_briefly
from ..common import blend_requirement
from . import baseline, leakage
from .allocation import molasses_per_cane
from .parameters import energy, feedstock, fixed, land, mills, national, sales

SHARE_TOLERANCE = Decimal("0.01")
LAST_YEAR_OF_SAR = 2012

_E20 = Constant("0.2", label=gettext_noop("Most ethanol in national gasoline"))
_ceiling = When(national.blend_ceiling.given, lowest(_E20, national.blend_ceiling), otherwise=_E20)

REQUIREMENTS = (
    blend_requirement(sales.gasoline_share),
    Requirement(
        national.mandate_enforced,
        ~national.mandate_enforced.yes,
        statement=gettext_noop("No ethanol mandate is effectively enforced."),
        failure=gettext_noop("An ethanol mandate is enforced, so the ethanol earns no credits."),
    ),
    Requirement(
        national.ethanol_production,
        national.ethanol_production.at_most(national.gasoline_consumption * _ceiling),
        statement=gettext_noop(
            "National ethanol production is within 20% of gasoline consumption, or within a "
            "lower legal limit."
        ),
        failure=gettext_noop(
            "The country makes more ethanol than it can blend: over 20% of its gasoline "
            "consumption, or over its legal limit."
        ),
    ),
)


_ALL_SHARES = energy.grid_share + energy.captive_power.sum(energy.captive_share)


def one_way_for_electricity(context: Context) -> Iterator[Check]:
    if not energy.has_meters.holds(context):
        return
    message = _("Give each source's electricity, or one total with its shares, not both.")
    places = slots((energy.electricity, energy.grid_share, energy.captive_power), context)
    for parameter, here in places:
        entry = here.entry(address := parameter.address(here))
        if parameter in energy.BY_SHARES and (entry.value is not None or entry.months):
            yield Check(Level.ERROR, address, message, "two-ways")


def shares_add_up(context: Context) -> Iterator[Check]:
    if energy.is_metered.holds(context):
        return
    total = _ALL_SHARES.value(context) * 100
    if abs(total - 100) > SHARE_TOLERANCE:
        message = _("The grid's share and the generators' shares add up to %s%%, not 100%%.")
        yield Check(Level.ERROR, energy.grid_share.address(context), message % show_briefly(total))


def one_route_per_generator(context: Context) -> Iterator[Check]:
    by_fuel = (energy.captive_fuel, energy.captive_fuel_factor)
    for row in map(context.in_row, energy.captive_power.rows(context)):
        given = [column for column in by_fuel if column.is_given(row)]
        if energy.captive_factor.is_given(row):
            message = _("Give the emissions per unit generated or the fuel burned, not both.")
            yield from (Check(Level.ERROR, column.address(row), message) for column in given)
        elif not given:
            message = _("Missing. Give this, or the fuel burned with its factor.")
            yield Check(Level.MISSING, energy.captive_factor.address(row), message)
        else:
            message = _("Missing. The fuel burned and its factor go together.")
            absent = (column for column in by_fuel if column not in given)
            yield from (Check(Level.MISSING, column.address(row), message) for column in absent)


_HEAVIER_THAN_THE_CANE = gettext_noop(
    "Sugar and molasses together cannot weigh more than the cane."
)


def mills_recover_less_than_the_cane(context: Context) -> Iterator[Check]:
    is_too_much = feedstock.uses_mills & (mills.sugar_recovery + mills.molasses_recovery).above(1)
    for row in map(context.in_row, context.rows(mills.mills.key)):
        if is_too_much.answer(row):
            yield Check(Level.ERROR, mills.sugar_recovery.address(row), _(_HEAVIER_THAN_THE_CANE))


def other_causes_fit(context: Context) -> Iterator[Check]:
    added = leakage.area_added.value(context)
    if land.area_from_other_causes.value(context) > added:
        message = _("This is more than all the area added since the project began, %s ha.")
        address = land.area_from_other_causes.address(context)
        yield Check(Level.ERROR, address, message % show(added, 2))


def area_suffices(context: Context) -> Iterator[Check]:
    needed = leakage.area_needed.value(context)
    if land.cane_area.value(context) < needed:
        message = _("The ethanol needs %s ha at this yield. The larger area is used for leakage.")
        address = land.cane_area.address(context)
        yield Check.warning("area-too-small", address, message % show(needed, 2), needed)


def molasses_figures_agree(context: Context) -> Iterator[Check]:
    if feedstock.uses_one_mill.holds(context):
        recovery = feedstock.molasses_recovery.value(context)
        if abs(feedstock.molasses_yield.value(context) - recovery) > recovery / 100:
            # Edition 1 filed explanations under the first sentence, so that one stays as it is.
            message = _(
                "This differs from ID 4, which gives %s kg/t and is the one used. That is the "
                "molasses recovered from the cane."
            )
            address = feedstock.molasses_yield.address(context)
            message %= show_briefly(recovery * 1000)
            typed = feedstock.molasses_yield.amount(context)
            yield Check.warning("molasses-differ", address, message, typed, recovery)


def potentials_are_current(context: Context) -> Iterator[Check]:
    last_year = setting_of(context).span.end.year
    if fixed.gwp_set.chosen(context) == "SAR" and last_year > LAST_YEAR_OF_SAR:
        message = _("The period ends after 2012, when CDM rules moved on from the SAR values.")
        yield Check.warning("old-potentials", Address(fixed.gwp_set.key), message)


EXCEEDS_THE_NATION = sales.ethanol_used.above(national.ethanol_production)
NATION_IS_SMALLER = gettext_noop(
    "This is less than the project's own ethanol, which it must include."
)
nation_includes_the_project = rule_that(
    Level.ERROR, national.ethanol_production, EXCEEDS_THE_NATION, NATION_IS_SMALLER
)

RULES = (
    one_way_for_electricity,
    shares_add_up,
    one_route_per_generator,
    other_causes_fit,
    rule_that(
        Level.ERROR,
        fixed.tested_gasoline_use,
        fixed.uses_fuel_tests & baseline.displacement_by_tests.at_most(0),
        gettext_noop("These tests give a Q of 0 or less: the ethanol would replace no gasoline."),
    ),
    rule_that(
        Level.ERROR,
        fixed.tank_to_wheel,
        fixed.tank_to_wheel.above(fixed.well_to_wheel),
        gettext_noop("Tank to wheel cannot be above well to wheel, which includes it."),
    ),
    rule_that(
        Level.ERROR,
        national.gasoline_production,
        national.gasoline_production.at_most(0) & national.gasoline_imports.at_most(0),
        gettext_noop("Gasoline production and imports cannot both be 0."),
    ),
    rule_that(
        Level.ERROR,
        feedstock.sugar_recovery,
        feedstock.uses_one_mill & (feedstock.sugar_recovery + molasses_per_cane).above(1),
        _HEAVIER_THAN_THE_CANE,
    ),
    mills_recover_less_than_the_cane,
    nation_includes_the_project,
    molasses_figures_agree,
    area_suffices,
    potentials_are_current,
    rule_that(
        Level.WARNING,
        sales.gasoline_share,
        fixed.other_blend,
        gettext_noop("This is not the tested blend, so the lower of the two Q values is used."),
        "untested-blend",
    ),
    rule_that(
        Level.WARNING,
        land.area_from_other_causes,
        land.area_from_other_causes.above(0),
        gettext_noop("This area is left out of leakage. It must be shown to have another cause."),
        "other-causes",
    ),
    rule_that(
        Level.WARNING,
        fixed.displacement_method,
        baseline.displacement.above(1),
        gettext_noop("Q is above 1: a litre of ethanol would replace over a litre of gasoline."),
        "q-above-one",
    ),
)
