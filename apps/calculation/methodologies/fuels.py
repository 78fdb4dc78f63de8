"""Published figures for fuels, which forms offer and never fill in."""

from decimal import Decimal
from functools import partial

from ..language.messages import gettext_noop as _
from ..language.parameters import Number, Reference
from ..language.ranges import Range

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
