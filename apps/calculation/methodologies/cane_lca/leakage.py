"""Added cane land counts as cleared forest, once for each hectare."""

from decimal import Decimal

from ...language.expressions import BroughtForward, Constant, Equation, When, highest
from ...language.messages import gettext_noop as _
from ...language.parameters import Number, Plan, Reference
from ...language.ranges import ABOVE_ZERO, Range
from ..common import CO2_PER_CARBON, YEARLY
from .allocation import ethanol_from_juice, ethanol_from_molasses, molasses_per_cane
from .parameters import land, plans
from .parameters.farms import cane_yield
from .parameters.feedstock import cane_per_ethanol, molasses_per_ethanol, uses_juice, uses_molasses

CARBON_IN_DRY_MATTER = Constant("0.5", "tC/t", _("Carbon in forest dry matter"))

charged_before = BroughtForward(
    key="area_charged_before",
    symbol="A_earlier",
    label=_("Area charged in earlier periods"),
    unit="ha",
)
area_needed = Equation(
    key="area_needed",
    symbol="A_needed",
    label=_("Area that the ethanol needs"),
    unit="ha",
    formula=(
        When(uses_juice, ethanol_from_juice * cane_per_ethanol)
        + When(uses_molasses, ethanol_from_molasses * molasses_per_ethanol / molasses_per_cane)
    )
    / cane_yield,
)
area_added = Equation(
    key="area_added",
    symbol="A_added",
    label=_("Area added since the project began"),
    unit="ha",
    formula=highest(0, highest(land.cane_area, area_needed) - land.pre_project_cane_area),
    interpretations=("R10",),
)
area_charged = Equation(
    key="area_charged",
    symbol="A_charged",
    label=_("Area charged in this period"),
    unit="ha",
    formula=When(
        ~land.deforestation_ruled_out.yes,
        When(
            area_added.above(0),
            highest(0, area_added - land.area_from_other_causes - charged_before),
            why_not=_("The cane area has not grown."),
        ),
        why_not=_("Deforestation is ruled out."),
    ),
    interpretations=("R10",),
)
charged_so_far = Equation(
    key="area_charged_so_far",
    symbol="A_total",
    label=_("Area charged so far"),
    unit="ha",
    formula=charged_before + area_charged,
)

_BY_COUNTRY = _("IPCC GPG-LULUCF 2003, Table 3A.1.4")
_BY_CLIMATE = _("IPCC GPG-LULUCF 2003, Table 3A.1.2, continental tropical Asia")
forest_dry_matter = Number(
    id="42",
    key="forest_dry_matter",
    symbol="DM",
    label=_("Dry matter in the country's forests"),
    hint=_("The IPCC's tables differ several times over, so say in the comment why yours fits."),
    unit="t/ha",
    other_units=("t/rai", "t/acre"),
    range=ABOVE_ZERO,
    usual=Range("20", "450"),
    references=tuple(
        Reference(label, Decimal(number), "t/ha", source)
        for label, number, source in (
            (_("Thailand"), 29, _BY_COUNTRY),
            (_("Viet Nam"), 66, _BY_COUNTRY),
            (_("India"), 73, _BY_COUNTRY),
            (_("Brazil"), 209, _BY_COUNTRY),
            (_("Wet forest"), 275, _BY_CLIMATE),
            (_("Moist forest, short dry season"), 182, _BY_CLIMATE),
            (_("Moist forest, long dry season"), 127, _BY_CLIMATE),
            (_("Dry forest"), 60, _BY_CLIMATE),
        )
    ),
    when=area_charged.above(0),
    carries_over=True,
    plan=Plan(plans.IPCC, _("Not stated"), YEARLY),
)
leakage = Equation(
    key="LE",
    label=_("Leakage"),
    unit="tCO2e",
    formula=When(
        area_charged.above(0),
        area_charged * forest_dry_matter * CARBON_IN_DRY_MATTER * CO2_PER_CARBON,
        why_not=_("No area is charged in this period."),
    ),
)

EQUATIONS = (area_needed, area_added, area_charged, leakage)
