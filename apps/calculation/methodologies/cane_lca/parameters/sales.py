from ....language.messages import gettext_noop as _
from ....language.parameters import ConservativeDirection, Number, Plan
from ....language.ranges import Range
from ...common import MEASURED, YEARLY, gasoline_in_blend
from . import plans

ethanol_used = Number(
    id="1, 32",
    key="ethanol_used",
    symbol="AH",
    label=_("Ethanol used in transport"),
    help=_("Anhydrous ethanol made here and used as vehicle fuel in the host country."),
    hint=_("Leave out exports and sales for other uses."),
    unit="l",
    other_units=("kl", "m3"),
    equation_unit="kl",
    usual=Range("200000", "1000000000", or_zero=True),
    is_cumulative=True,
    plan=plans.SALES,
    conservative_direction=ConservativeDirection.LOWER,
)
gasoline_share = gasoline_in_blend(
    id="33a",
    plan=Plan(_("The oil company or the national fuel standard"), MEASURED, YEARLY),
    interpretations=("R1",),
)
