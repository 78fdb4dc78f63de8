from ....language.conditions import ALWAYS
from ....language.messages import gettext_noop as _
from ....language.parameters import Number, Plan, Table, Text, YesNo, name_column
from ....language.ranges import ABOVE_ZERO, PERCENTAGE, Range
from ...common import MEASURED, YEARLY
from . import plans

USUAL_CAR = Range("0.03", "0.3")
CAR_UNITS = ("l/100km", "km/l")
_VOLUMES = ("l", "m3")

gasoline_production = Number(
    id="35b",
    key="national_gasoline_production",
    symbol="G_made",
    label=_("Gasoline produced in the country"),
    help=_("By all its refineries."),
    hint=_("Enter 0 if it has none."),
    unit="kl",
    other_units=_VOLUMES,
    plan=plans.STATISTICS,
)
gasoline_imports = Number(
    id="36",
    key="national_gasoline_imports",
    symbol="G_imported",
    label=_("Gasoline imported"),
    help=_("Finished gasoline, not crude oil."),
    unit="kl",
    other_units=_VOLUMES,
    plan=plans.STATISTICS,
)
gasoline_consumption = Number(
    id="37",
    key="national_gasoline_consumption",
    symbol="G_used",
    label=_("Gasoline consumed in the country"),
    hint=_("From the same statistics as the two figures above."),
    unit="kl",
    other_units=_VOLUMES,
    range=ABOVE_ZERO,
    plan=plans.STATISTICS,
)
ethanol_production = Number(
    key="national_ethanol_production",
    symbol="E_national",
    label=_("Fuel ethanol produced in the country"),
    help=_("By all plants, this one included."),
    unit="kl",
    other_units=_VOLUMES,
    plan=plans.STATISTICS,
)
blend_ceiling = Number(
    key="national_blend_ceiling",
    symbol="s_legal",
    label=_("Legal limit on ethanol in gasoline"),
    hint=_("Leave empty if the law sets none."),
    unit="%",
    range=PERCENTAGE,
    optional=ALWAYS,
    carries_over=True,
    plan=Plan(_("National fuel regulations"), MEASURED, YEARLY),
)
mandate_enforced = YesNo(
    key="mandate_enforced",
    label=_("An ethanol mandate is enforced"),
    hint=_("Yes if the law requires ethanol in fuel and is effectively enforced."),
    plan=Plan(_("National fuel regulations"), MEASURED, YEARLY),
)
gasohol_use = Number(
    id="34a",
    key="gasohol_use",
    symbol="FEG_latest",
    label=_("Gasohol use in the latest vehicle tests"),
    help=_("Kept for the next renewal. It does not change this period's result."),
    unit="l/km",
    other_units=CAR_UNITS,
    range=ABOVE_ZERO,
    usual=USUAL_CAR,
    optional=ALWAYS,
    plan=plans.FUEL_TESTS,
)
gasoline_use = Number(
    id="35a",
    key="gasoline_use",
    symbol="FEP_latest",
    label=_("Gasoline use in the latest vehicle tests"),
    help=_("Kept for the next renewal. It does not change this period's result."),
    unit="l/km",
    other_units=CAR_UNITS,
    range=ABOVE_ZERO,
    usual=USUAL_CAR,
    optional=ALWAYS,
    plan=plans.FUEL_TESTS,
)
new_studies = Text(
    id="34b",
    key="new_studies",
    label=_("New studies of gasoline's life-cycle emissions"),
    hint=_("Say where you looked this year and what you found."),
    optional=ALWAYS,
    plan=Plan(_("The LBST study and later ones"), _("Constant"), YEARLY),
)
registered_projects = Table(
    id="39",
    key="registered_projects",
    label=_("CDM projects registered in the country"),
    help=_("From the UNFCCC's project list."),
    columns=(
        name_column(_("Project")),
        Text(key="reference", label=_("Reference number"), one_line=True, optional=ALWAYS),
    ),
    optional=ALWAYS,
    add_label=_("Add a project"),
    none_label=_("There are none"),
    plan=Plan(_("UNFCCC"), MEASURED, YEARLY),
)
