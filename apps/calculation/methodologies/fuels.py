"""The columns of a table of fuels, and published figures that forms offer and never fill in."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from ..language.checks import Check, Rule
from ..language.conditions import Condition, Question
from ..language.context import Context
from ..language.messages import gettext
from ..language.messages import gettext_noop as _
from ..language.numbers import show_derived
from ..language.parameters import (
    ConservativeDirection,
    Conversion,
    Number,
    Parameter,
    Plan,
    Reference,
    Table,
    name_column,
)
from ..language.ranges import ABOVE_ZERO, Range
from ..language.units import with_unit

_IPCC_FUELS = _("IPCC 2006 Guidelines, vol. 2, Tables 1.2 and 1.4")
# Net calorific value in GJ/t, and tCO2/TJ.
_FUELS = {
    _("Diesel"): ("43.0", "74.1"),
    _("Residual fuel oil"): ("40.4", "77.4"),
    _("LPG"): ("47.3", "63.1"),
    _("Other bituminous coal"): ("25.8", "94.6"),
    _("Sub-bituminous coal"): ("18.9", "96.1"),
    _("Lignite"): ("11.9", "101.0"),
    _("Natural gas"): ("48.0", "56.1"),
}
FUELS_BY_MASS = tuple(
    Reference(name, (Decimal(heat) * Decimal(factor) / 1000).normalize(), "tCO2e/t", _IPCC_FUELS)
    for name, (heat, factor) in _FUELS.items()
)
FUELS_BY_ENERGY = tuple(
    Reference(name, Decimal(factor), "tCO2e/TJ", _IPCC_FUELS)
    for name, (_heat, factor) in _FUELS.items()
)

_FRENCH_ORDER = _("Lower heating value; French order of 1 December 2011")
ETHANOL_ENERGY = Reference(_("Ethanol"), Decimal(21), "MJ/l", _FRENCH_ORDER)
GASOLINE_ENERGY = Reference(_("Gasoline"), Decimal(32), "MJ/l", _FRENCH_ORDER)
DIESEL_BY_VOLUME = Reference(
    _("Diesel"),
    Decimal("2.668"),
    "kgCO2e/l",
    _("74.1 tCO₂/TJ (IPCC 2006 Guidelines, vol. 2, Table 1.4) at 36 MJ/l"),
)

HEATING_VALUES = tuple(
    Reference(name, Decimal(heat), "GJ/t", _IPCC_FUELS) for name, (heat, _factor) in _FUELS.items()
)
DIESEL_DENSITY = Reference(
    _("Diesel"),
    Decimal(837),
    "kg/m3",
    _("43.0 GJ/t (IPCC 2006 Guidelines, vol. 2, Table 1.2) at 36 MJ/l"),
)


def amount_burned(id: str, plan: Plan, *, needs_readings: bool = False) -> Number:
    """Declare a fuel's amount. Its `conversions` hold the columns that it needs beside it."""

    def is_converted_by(key: str, text: str) -> Condition:
        def ask(row: Context) -> bool:
            needed = amount.conversions_in(row.entry(amount.address(row)))
            return any(conversion.factor.key == key for conversion in needed)

        return Question(ask, text)

    density = Number(
        key="density",
        symbol="ρ_i",
        label=_("Density"),
        hint=_("From the supplier's delivery note."),
        unit="kg/m3",
        other_units=("kg/l",),
        equation_unit="t/m3",
        range=ABOVE_ZERO,
        # A gas lies outside. Taking it in would let 0.97, typed for an oil's 970, pass unseen.
        usual=Range("450", "1100"),
        references=(DIESEL_DENSITY,),
        when=is_converted_by("density", "amount is a volume"),
        if_missing=_("Missing. The amount is a volume, so its density is needed."),
        carries_over=True,
    )
    heating_value = Number(
        key="heating_value",
        symbol="NCV_i",
        label=_("Heating value"),
        hint=_("The net (lower) one."),
        unit="GJ/t",
        other_units=("MJ/kg",),
        range=ABOVE_ZERO,
        usual=Range("8", "52"),
        references=HEATING_VALUES,
        when=is_converted_by("heating_value", "amount is an energy"),
        if_missing=_("Missing. The amount is an energy, so its net heating value is needed."),
        carries_over=True,
    )
    amount = Number(
        id=id,
        key="amount",
        symbol="FF_i",
        label=_("Amount burned"),
        unit="t",
        other_units=("kg",),
        conversions=(
            Conversion(("m3", "l", "kl"), _("by volume"), "V_i", density),
            Conversion(("GJ", "MJ", "TJ"), _("by energy"), "H_i", heating_value, divides=True),
        ),
        is_cumulative=True,
        needs_readings=needs_readings,
        plan=plan,
        conservative_direction=ConservativeDirection.HIGHER,
    )
    return amount


def fuel_columns(amount: Number, factor: Number) -> tuple[Parameter, ...]:
    factors = (conversion.factor for conversion in amount.conversions)
    return (name_column(_("Fuel")), amount, factor, *factors)


factor_by_mass = partial(
    Number,
    key="factor",
    label=_("Emission factor"),
    unit="tCO2e/t",
    other_units=("kgCO2e/kg", "kgCO2e/t"),
    usual=Range("0.8", "3.5"),
    references=FUELS_BY_MASS,
    carries_over=True,
)


USUAL_PER_ENERGY = Range("50", "120")  # tCO2e/TJ


def factor_fits_heating_value(fuels: Table) -> Rule:
    """Each may be usual by itself, while together they make lignite cleaner than gas."""
    factor, heating_value = fuels.column("factor"), fuels.column("heating_value")
    assert isinstance(factor, Number)
    assert isinstance(heating_value, Number)

    def rule(context: Context) -> Iterator[Check]:
        for row in map(context.in_row, context.rows(fuels.key)):
            is_known = heating_value.is_given(row) and factor.is_given(row)
            if not (is_known and heating_value.may_apply(row)):
                continue
            found = factor.amount(row) / heating_value.amount(row) * 1000
            if found not in USUAL_PER_ENERGY:
                message = gettext("With the factor this gives %(found)s. Fuels run %(usual)s.") % {
                    "found": with_unit(show_derived(found), "tCO2e/TJ"),
                    "usual": USUAL_PER_ENERGY.describe("tCO2e/TJ"),
                }
                yield Check.warning("per-energy", heating_value.address(row), message, found)

    return rule
