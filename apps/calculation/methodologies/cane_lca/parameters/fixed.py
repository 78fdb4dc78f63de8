"""Fixed for a crediting period."""

from decimal import Decimal
from functools import partial

from ....language.messages import gettext_noop as _
from ....language.parameters import Choice, Default, DefaultsBy, Number
from ....language.ranges import ABOVE_ZERO, FRACTION, Range
from ...fuels import ETHANOL_ENERGY, GASOLINE_ENERGY
from .national import car_fuel_use
from .sales import gasoline_share

_DRAFT = _("The methodology's default")

displacement_method = Choice(
    key="displacement_method",
    label=_("How to work out the gasoline replaced"),
    hint=_("Use vehicle tests if the host country has them, and energy content if not."),
    options={"fuel-tests": _("Vehicle tests"), "energy-content": _("Energy content")},
)
uses_fuel_tests = displacement_method.is_("fuel-tests")
tested_gasoline_share = Number(
    key="tested_gasoline_share",
    symbol="X_test",
    label=_("Gasoline in the tested blend"),
    hint=_("90 if the tests used E10."),
    unit="%",
    range=Range("80", "100", below_high=True),
    when=uses_fuel_tests,
)
tested_gasohol_use = car_fuel_use(
    key="tested_gasohol_use",
    symbol="FEG",
    label=_("Fuel use on gasohol"),
    help=_("The test result agreed at validation."),
    when=uses_fuel_tests,
)
tested_gasoline_use = car_fuel_use(
    key="tested_gasoline_use",
    symbol="FEP",
    label=_("Fuel use on gasoline"),
    help=_("The test result agreed at validation."),
    when=uses_fuel_tests,
)
other_blend = uses_fuel_tests & gasoline_share.differs_from(tested_gasoline_share)
uses_energy_content = displacement_method.is_("energy-content") | other_blend

_ENERGY_HINT = _("With vehicle tests, needed only for a period whose blend is not the tested one.")
_energy_content = partial(
    Number,
    help=_("The lower heating value."),
    hint=_ENERGY_HINT,
    unit="MJ/l",
    other_units=("GJ/kl", "TJ/kl"),
    when=uses_energy_content,
)
ethanol_energy_content = _energy_content(
    key="ethanol_energy_content",
    symbol="ECE",
    label=_("Energy content of ethanol"),
    range=Range("18", "25"),
    references=(ETHANOL_ENERGY,),
)
gasoline_energy_content = _energy_content(
    key="gasoline_energy_content",
    symbol="ECP",
    label=_("Energy content of gasoline"),
    range=Range("28", "36"),
    references=(GASOLINE_ENERGY,),
)

_TESTS = (tested_gasoline_share, tested_gasohol_use, tested_gasoline_use)
DISPLACEMENT = (displacement_method, *_TESTS, ethanol_energy_content, gasoline_energy_content)
_gasoline_factor = partial(
    Number,
    unit="tCO2e/kl",
    other_units=("kgCO2e/l", "gCO2e/l"),
    range=ABOVE_ZERO,
    usual=Range("2", "3.5"),
    override_needs_source=True,
)
tank_to_wheel = _gasoline_factor(
    key="tank_to_wheel",
    symbol="TTW",
    label=_("Emissions of imported gasoline"),
    help=_("Tank to wheel: burning it only."),
    default=Default(Decimal("2.26"), _DRAFT),
)
well_to_wheel = _gasoline_factor(
    key="well_to_wheel",
    symbol="WTW",
    label=_("Emissions of home-made gasoline"),
    help=_("Well to wheel: producing, refining and burning it."),
    default=Default(Decimal("2.50"), _DRAFT),
)

factor_set = Choice(
    key="factor_set",
    label=_("IPCC factors"),
    help=_("The edition of the guidelines that gives the factors for soil and burning."),
    options={"ipcc-1996": _("Revised 1996 Guidelines"), "ipcc-2006": _("2006 Guidelines")},
    default=Default("ipcc-1996", _DRAFT),
)
gwp_set = Choice(
    key="gwp_set",
    label=_("Global warming potentials"),
    hint=_("The methodology prints the SAR values. CDM rules after 2012 use later sets."),
    options={
        "SAR": _("SAR (CH₄ 21, N₂O 310)"),
        "AR4": _("AR4 (CH₄ 25, N₂O 298)"),
        "AR5": _("AR5 (CH₄ 28, N₂O 265)"),
    },
    default=Default("SAR", _DRAFT),
)

_TABLE_4_18 = _("IPCC Revised 1996 Guidelines, vol. 3, Table 4-18")
_TABLE_4_19 = _("IPCC Revised 1996 Guidelines, vol. 3, Table 4-19")
_TABLE_4_23 = _("IPCC Revised 1996 Guidelines, vol. 3, Table 4-23")
_CUSTOMARY = _("The customary 1996 default, not checked against the printed guideline")
_TABLE_11_1 = _("IPCC 2006 Guidelines, vol. 4, Table 11.1")
_TABLE_11_3 = _("IPCC 2006 Guidelines, vol. 4, Table 11.3")
_COMBUSTION = _("IPCC 2006 Guidelines, vol. 4, combustion factor for sugar cane")
_IN_1996_AND_2006 = {
    "ef1": (("0.0125", _TABLE_4_18), ("0.01", _TABLE_11_1)),
    "ef4": (("0.01", _TABLE_4_23), ("0.01", _TABLE_11_3)),
    "ef5": (("0.025", _TABLE_4_23), ("0.0075", _TABLE_11_3)),
    "frac_gasf": (("0.1", _TABLE_4_19), ("0.1", _TABLE_11_3)),
    "frac_gaam": (("0.2", _TABLE_4_19), ("0.2", _TABLE_11_3)),
    "frac_leach": (("0.3", _CUSTOMARY), ("0.3", _TABLE_11_3)),
    "fraction_oxidised": (("0.9", _CUSTOMARY), ("0.8", _COMBUSTION)),
}


def _factor(key: str, symbol: str, label: str) -> Number:
    editions = dict(zip(factor_set.options, _IN_1996_AND_2006[key], strict=True))
    defaults = {name: Default(Decimal(text), source) for name, (text, source) in editions.items()}
    return Number(
        key=key,
        symbol=symbol,
        label=label,
        hint=_("A plain fraction from 0 to 1, not a percentage."),
        unit="",
        range=FRACTION,
        default=DefaultsBy(factor_set, defaults),
        override_needs_source=True,
    )


ef1 = _factor("ef1", "EF_1", _("N₂O-N from nitrogen applied"))
ef4 = _factor("ef4", "EF_4", _("N₂O-N from nitrogen deposited"))
ef5 = _factor("ef5", "EF_5", _("N₂O-N from nitrogen leached"))
frac_gasf = _factor("frac_gasf", "Frac_GASF", _("Fertiliser nitrogen that volatilises"))
frac_gaam = _factor("frac_gaam", "Frac_GAAM", _("Manure nitrogen that volatilises"))
frac_leach = _factor("frac_leach", "Frac_LEACH", _("Nitrogen lost to leaching and run-off"))
fraction_oxidised = _factor("fraction_oxidised", "Frac_OX", _("Burned trash that is oxidised"))

_REPORTS = {
    "SAR": _("IPCC Second Assessment Report"),
    "AR4": _("IPCC Fourth Assessment Report"),
    "AR5": _("IPCC Fifth Assessment Report"),
}


def _potential(key: str, symbol: str, label: str, **by_report: int) -> Number:
    defaults = {name: Default(Decimal(gwp), _REPORTS[name]) for name, gwp in by_report.items()}
    return Number(
        key=key,
        symbol=symbol,
        label=label,
        help=_("Over 100 years."),
        unit="kgCO2e/kg",
        range=ABOVE_ZERO,
        default=DefaultsBy(gwp_set, defaults),
        override_needs_source=True,
    )


gwp_ch4 = _potential("gwp_ch4", "GWP_CH₄", _("Warming potential of CH₄"), SAR=21, AR4=25, AR5=28)
gwp_n2o = _potential("gwp_n2o", "GWP_N₂O", _("Warming potential of N₂O"), SAR=310, AR4=298, AR5=265)
