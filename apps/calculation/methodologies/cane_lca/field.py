"""Equations 5 to 21: growing and hauling one tonne of cane."""

from ...language.expressions import KG_PER_T, Constant, Equation, When
from ...language.messages import gettext_noop as _
from .parameters import farms, fixed, transport
from .parameters.farms import cane_yield, fertiliser_rate, fertilisers

N2O_PER_N = Constant("44/28", label=_("Mass of N₂O per mass of nitrogen"))
CH4_PER_C = Constant("16/12", label=_("Mass of CH₄ per mass of carbon"))
TRASH_PER_CANE = Constant("0.14", "t/t", _("Dry trash per tonne of cane"))
CARBON_IN_TRASH = Constant("0.45", label=_("Carbon in the dry trash"))
CH4_RATIO = Constant("0.007", label=_("Carbon released as CH₄ (IPCC 1996, upper estimate)"))
N_PER_C = Constant("0.015", label=_("Nitrogen per carbon in crop residues (IPCC 1996)"))
N2O_RATIO = Constant("0.009", label=_("Nitrogen released as N₂O (IPCC 1996, upper estimate)"))
OUT_AND_BACK = Constant("2", label=_("Out and back"))

diesel = Equation(
    number="5",
    key="PED",
    label=_("Farm diesel per tonne of cane"),
    unit="kgCO2e/t",
    formula=farms.diesel_factor * farms.farm_diesel / cane_yield,
)
fertiliser_production = Equation(
    number="6",
    key="PEF",
    label=_("Making the fertiliser, per tonne of cane"),
    unit="kgCO2e/t",
    formula=fertilisers.sum(farms.fertiliser_factor * fertiliser_rate) / cane_yield,
)

synthetic_nitrogen = Equation(
    key="N_FERT",
    label=_("Nitrogen in synthetic fertiliser"),
    unit="kgN/ha",
    formula=fertilisers.sum(fertiliser_rate * farms.fertiliser_nitrogen),
)
manure_nitrogen = Equation(
    key="N_AM",
    label=_("Nitrogen in manure"),
    unit="kgN/ha",
    formula=When(
        farms.manure_rate.above(0),
        farms.manure_rate * farms.manure_nitrogen,
        why_not=_("No manure was applied."),
    ),
    interpretations=("R3",),
)
_NO_DEDUCTION = _("The 2006 method deducts nothing for nitrogen that volatilises.")
synthetic_nitrogen_in_soil = Equation(
    number="8",
    key="F_SN",
    label=_("Fertiliser nitrogen that reaches the soil"),
    unit="kgN/ha",
    formula=When(
        fixed.factor_set.is_("ipcc-1996"),
        synthetic_nitrogen * (1 - fixed.frac_gasf),
        otherwise=synthetic_nitrogen,
        why_not=_NO_DEDUCTION,
    ),
    interpretations=("R15",),
)
manure_nitrogen_in_soil = Equation(
    number="9",
    key="F_AM",
    label=_("Manure nitrogen that reaches the soil"),
    unit="kgN/ha",
    formula=When(
        fixed.factor_set.is_("ipcc-1996"),
        manure_nitrogen * (1 - fixed.frac_gaam),
        otherwise=manure_nitrogen,
        why_not=_NO_DEDUCTION,
    ),
    interpretations=("R15",),
)
direct_n2o_nitrogen = Equation(
    number="7",
    key="N2O_direct",
    symbol="N₂O_direct",
    label=_("Nitrogen emitted directly as N₂O"),
    unit="kgN/ha",
    formula=(synthetic_nitrogen_in_soil + manure_nitrogen_in_soil) * fixed.ef1,
)
direct_n2o = Equation(
    number="10",
    key="N2O_fert_D",
    symbol="N₂O_fert,D",
    label=_("Direct N₂O per tonne of cane"),
    unit="kgCO2e/t",
    formula=direct_n2o_nitrogen * N2O_PER_N * fixed.gwp_n2o / cane_yield,
)

deposited_n2o_nitrogen = Equation(
    number="13",
    key="N2O_G",
    symbol="N₂O_(G)",
    label=_("Nitrogen emitted as N₂O after volatilising"),
    unit="kgN/ha",
    formula=(synthetic_nitrogen * fixed.frac_gasf + manure_nitrogen * fixed.frac_gaam) * fixed.ef4,
)
leached_n2o_nitrogen = Equation(
    number="14",
    key="N2O_L",
    symbol="N₂O_(L)",
    label=_("Nitrogen emitted as N₂O after leaching"),
    unit="kgN/ha",
    formula=(synthetic_nitrogen + manure_nitrogen) * fixed.frac_leach * fixed.ef5,
    interpretations=("R3",),
)
indirect_n2o_nitrogen = Equation(
    number="12",
    key="N2O_indirect",
    symbol="N₂O_indirect",
    label=_("Nitrogen emitted indirectly as N₂O"),
    unit="kgN/ha",
    formula=deposited_n2o_nitrogen + leached_n2o_nitrogen,
)
indirect_n2o = Equation(
    number="15",
    key="N2O_fert_I",
    symbol="N₂O_fert,I",
    label=_("Indirect N₂O per tonne of cane"),
    unit="kgCO2e/t",
    formula=indirect_n2o_nitrogen * N2O_PER_N * fixed.gwp_n2o / cane_yield,
)

carbon_released = Equation(
    number="16",
    key="carbon_released",
    symbol="C_released",
    label=_("Carbon released by burning trash"),
    unit="t/t",
    formula=TRASH_PER_CANE * farms.burned_share * fixed.fraction_oxidised * CARBON_IN_TRASH,
    interpretations=("R16",),
)
trash_ch4 = Equation(
    number="17",
    key="CH4_trash",
    symbol="CH₄_trash",
    label=_("CH₄ from burning trash"),
    unit="t/t",
    formula=carbon_released * CH4_RATIO * CH4_PER_C,
)
trash_n2o = Equation(
    number="18",
    key="N2O_trash",
    symbol="N₂O_trash",
    label=_("N₂O from burning trash"),
    unit="t/t",
    formula=carbon_released * N_PER_C * N2O_RATIO * N2O_PER_N,
)
burning = Equation(
    number="19",
    key="ETB",
    label=_("Burning trash, per tonne of cane"),
    unit="kgCO2e/t",
    formula=(trash_ch4 * fixed.gwp_ch4 + trash_n2o * fixed.gwp_n2o) * KG_PER_T,
    interpretations=("R4",),
)

haulage = Equation(
    number="20",
    key="TEF",
    label=_("Hauling one tonne of cane"),
    unit="kgCO2e/t",
    formula=When(
        transport.uses_trucks,
        OUT_AND_BACK
        * transport.cane_distance
        * transport.truck_fuel_factor
        * transport.truck_share
        / (transport.truck_economy * transport.truck_capacity),
        why_not=_("No cane was carried by truck."),
    ),
    interpretations=("R5",),
)

per_tonne_of_cane = Equation(
    number="21",
    key="EFF",
    label=_("Field emissions per tonne of cane"),
    unit="kgCO2e/t",
    formula=diesel + fertiliser_production + direct_n2o + indirect_n2o + burning + haulage,
)

EQUATIONS = (
    diesel,
    fertiliser_production,
    synthetic_nitrogen,
    manure_nitrogen,
    synthetic_nitrogen_in_soil,
    manure_nitrogen_in_soil,
    direct_n2o_nitrogen,
    direct_n2o,
    deposited_n2o_nitrogen,
    leached_n2o_nitrogen,
    indirect_n2o_nitrogen,
    indirect_n2o,
    carbon_released,
    trash_ch4,
    trash_n2o,
    burning,
    haulage,
    per_tonne_of_cane,
)
