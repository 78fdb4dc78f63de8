"""Values that are possible and add tonnes, so that someone has to explain them."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from ....engine.checks.values import check_against_default, rule_that
from ....engine.inputs import setting_of
from ....engine.sales import sold_in
from ....language.checks import Check, Level
from ....language.context import Context, MissingError
from ....language.expressions import Expression, When
from ....language.messages import gettext as _
from ....language.messages import gettext_noop
from ....language.numbers import show, show_briefly
from ....language.parameters import Number
from ....language.ranges import Range
from ...common import ethanol_produced, opening_stock
from ...fuels import factor_fits_heating_value
from .. import baseline, checks, electricity
from ..allocation import molasses_per_cane
from ..mills import supplied
from ..parameters import energy, farms, feedstock, fixed, mills, national, sales, totals
from .land import from_molasses

USUAL_WITH_NITROGEN = Range("0.3", "8")
RICH_IN_NITROGEN = 10  # %
HIGHEST_USUAL_Q = Decimal("0.9")
Q_TOLERANCE = SUPPLY_TOLERANCE = Decimal("0.05")


def later_factors_gain(context: Context) -> Iterator[Check]:
    if fixed.factor_set.chosen(context) != "ipcc-1996":
        yield from check_against_default(fixed.factor_set, context)
    is_early = setting_of(context).span.end.year <= checks.LAST_YEAR_OF_SAR
    if is_early and fixed.gwp_set.chosen(context) != "SAR":
        yield from check_against_default(fixed.gwp_set, context)


def fertiliser_factors_are_usual(context: Context) -> Iterator[Check]:
    factor = farms.fertiliser_factor
    assert factor.usual
    for row in map(context.in_row, farms.fertilisers.rows(context)):
        if not (factor.is_given(row) and farms.fertiliser_nitrogen.is_given(row)):
            continue
        amount = factor.amount(row)
        is_rich = farms.fertiliser_nitrogen.amount(row) > RICH_IN_NITROGEN
        # Outside its general range, it has a warning already.
        if is_rich and amount in factor.usual and amount not in USUAL_WITH_NITROGEN:
            message = _(
                "%(value)s is unusual with over 10%% nitrogen: values mostly run %(range)s."
            )
            usual = USUAL_WITH_NITROGEN.describe(factor.unit)
            message %= {"value": factor.show(amount), "range": usual}
            yield Check.warning("unusual", factor.address(row), message, amount)


def tests_are_plausible(context: Context) -> Iterator[Check]:
    if fixed.uses_fuel_tests.holds(context) and baseline.displacement.value(context) <= 1:
        tested = baseline.displacement_by_tests.value(context)
        if tested > HIGHEST_USUAL_Q:
            message = _("The tests give a Q of %s. By its energy, ethanol gives about 0.66.")
            address = fixed.displacement_method.address(context)
            yield Check.warning("high-q", address, message % show(tested, 3), tested)


def latest_tests_agree(context: Context) -> Iterator[Check]:
    gasohol, share = national.gasohol_use.value(context), sales.gasoline_share.value(context)
    latest = (national.gasoline_use.value(context) - gasohol * share) / (gasohol - gasohol * share)
    if latest < (in_use := baseline.displacement.value(context)) * (1 - Q_TOLERANCE):
        message = _(
            "At this period's blend, the latest tests give a Q of %(latest)s; %(used)s is used."
        )
        message %= {"latest": show(latest, 3), "used": show(in_use, 3)}
        address = national.gasohol_use.address(context)
        yield Check.warning("latest-tests", address, message, latest, in_use)


def stock_was_left(context: Context) -> Iterator[Check]:
    stock, previous = opening_stock.amount(context), setting_of(context).previous
    address = opening_stock.address(context)
    if stock and setting_of(context).number == 1:
        message = _("This ethanol was made before crediting began, and its land is not counted.")
        yield Check.warning("stock-at-the-start", address, message, stock)
    if not (stock and previous):
        return
    had = opening_stock.amount(previous) if opening_stock.is_given(previous) else Decimal(0)
    if ethanol_produced.is_given(previous):
        made = previous.entry(ethanol_produced.address(previous))
        left = had + (made.measured or ethanol_produced.amount(previous)) - sold_in(previous) / 1000
        message = _("The period before left only %s kl: its stock and production, less its sales.")
    else:
        left = had
        message = _("The period before gives no production, so only %s kl can be accounted for.")
    if stock > left:
        message %= show_briefly(max(left, Decimal(0)))
        yield Check.warning("stock-not-left", address, message, stock, left)


_MOLASSES_USED = When(
    totals.molasses_used.given,
    totals.molasses_used,
    otherwise=from_molasses * feedstock.molasses_per_ethanol,
)


def mill_gave_the_molasses(context: Context) -> Iterator[Check]:
    if feedstock.uses_one_mill.holds(context):
        needed = _MOLASSES_USED / molasses_per_cane
        yield from _cane_suffices(needed, feedstock.mill_cane_crushed, context)
    elif feedstock.uses_mills.holds(context):
        needed = mills.molasses / mills.molasses_recovery
        for row in map(context.in_row, mills.mills.rows(context)):
            with suppress(MissingError):
                yield from _cane_suffices(needed, mills.cane_crushed, row)


def _cane_suffices(cane: Expression, number: Number, context: Context) -> Iterator[Check]:
    needed, crushed = cane.value(context), number.value(context)
    if round(needed, 6) > crushed:
        message = _("The molasses used needs %s t of cane, which is more than was crushed.")
        address = number.address(context)
        yield Check.warning("mill-too-small", address, message % show(needed, 0), needed, crushed)


def mills_gave_what_was_used(context: Context) -> Iterator[Check]:
    if not feedstock.uses_mills.holds(context):
        return
    listed, needed = supplied.value(context), _MOLASSES_USED.value(context)
    if abs(listed - needed) > needed * SUPPLY_TOLERANCE:
        message = _("The mills supplied %(listed)s t, but the ethanol needs %(needed)s t.")
        message %= {"listed": show(listed, 0), "needed": show(needed, 0)}
        address = mills.mills.address(context)
        yield Check.warning("molasses-supplied", address, message, listed, needed)


nation_includes_the_project = rule_that(
    Level.WARNING,
    national.ethanol_production,
    checks.EXCEEDS_THE_NATION,
    checks.NATION_IS_SMALLER,
    "nation-is-smaller",
)

RULES = (
    later_factors_gain,
    fertiliser_factors_are_usual,
    tests_are_plausible,
    latest_tests_agree,
    stock_was_left,
    mill_gave_the_molasses,
    mills_gave_what_was_used,
    factor_fits_heating_value(energy.fuels),
    rule_that(
        Level.WARNING,
        energy.grid_electricity,
        energy.has_meters & sales.ethanol_used.above(0) & electricity.total.at_most(0),
        gettext_noop("Ethanol was sold, but the factory used no electricity from any source."),
        "no-electricity",
    ),
    rule_that(
        Level.WARNING,
        fixed.ethanol_energy_content,
        fixed.uses_energy_content & fixed.ethanol_energy_content.above(22),
        gettext_noop("Above 22 MJ/l, this looks like the higher heating value. The lower is 21."),
        "gross-energy",
    ),
    rule_that(
        Level.WARNING,
        fixed.gasoline_energy_content,
        fixed.uses_energy_content & ~fixed.gasoline_energy_content.at_least(30),
        gettext_noop("Below 30 MJ/l is low for gasoline, which has about 32, and it raises Q."),
        "low-energy",
    ),
    rule_that(
        Level.WARNING,
        sales.gasoline_share,
        (1 - sales.gasoline_share).above(national.blend_ceiling),
        gettext_noop("This blend holds more ethanol than the legal limit allows."),
        "above-legal-blend",
    ),
)
