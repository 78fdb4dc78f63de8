from functools import partial

from ....language.conditions import ALWAYS
from ....language.messages import gettext_noop as _
from ....language.parameters import Number, Percentage, Plan, Table, Text, YesNo, name_column
from ....language.ranges import ABOVE_ZERO, Range
from ...common import MEASURED, YEARLY
from . import plans

car_fuel_use = partial(
    Number,
    unit="l/km",
    other_units=("l/100km", "km/l"),
    range=ABOVE_ZERO,
    usual=Range("0.03", "0.3"),
)

_national_volume = partial(Number, unit="kl", other_units=("l", "m3"), plan=plans.STATISTICS)
gasoline_production = _national_volume(
    id="35b",
    key="national_gasoline_production",
    symbol="G_made",
    label=_("Gasoline produced in the country"),
    help=_("By all its refineries."),
    hint=_("Enter 0 if it has none."),
)
gasoline_imports = _national_volume(
    id="36",
    key="national_gasoline_imports",
    symbol="G_imported",
    label=_("Gasoline imported"),
    help=_("Finished gasoline, not crude oil."),
)
gasoline_consumption = _national_volume(
    id="37",
    key="national_gasoline_consumption",
    symbol="G_used",
    label=_("Gasoline consumed in the country"),
    hint=_("From the same statistics as the two figures above."),
    range=ABOVE_ZERO,
)
ethanol_production = _national_volume(
    key="national_ethanol_production",
    symbol="E_national",
    label=_("Fuel ethanol produced in the country"),
    help=_("By all plants, this one included."),
)
blend_ceiling = Percentage(
    key="national_blend_ceiling",
    symbol="s_legal",
    label=_("Legal limit on ethanol in gasoline"),
    hint=_("Leave empty if the law sets none."),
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
gasohol_use = car_fuel_use(
    id="34a",
    key="gasohol_use",
    symbol="FEG_latest",
    label=_("Gasohol use in the latest vehicle tests"),
    help=_("Kept for the next renewal. It does not change this period's result."),
    optional=ALWAYS,
    plan=plans.FUEL_TESTS,
)
gasoline_use = car_fuel_use(
    id="35a",
    key="gasoline_use",
    symbol="FEP_latest",
    label=_("Gasoline use in the latest vehicle tests"),
    help=_("Kept for the next renewal. It does not change this period's result."),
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
