"""ID 42 is in `leakage.py`, since only the equations there can say when it is needed."""

from decimal import Decimal
from functools import partial

from ....language.messages import gettext_noop as _
from ....language.parameters import Default, Number, Plan, YesNo
from ....language.ranges import ABOVE_ZERO
from ...common import ESTIMATED, MEASURED, YEARLY

_area = partial(Number, unit="ha", other_units=("rai", "acre"))
pre_project_cane_area = _area(
    key="pre_project_cane_area",
    symbol="A_before",
    label=_("Cane area before the project"),
    help=_("The supplying land that was already under cane. It holds for the project's life."),
)
cane_area = _area(
    id="40",
    key="cane_area",
    symbol="A_cane",
    label=_("Cane area supplying the project"),
    help=_("For molasses, all the land whose cane gave that molasses."),
    range=ABOVE_ZERO,
    plan=Plan(_("Factory or extension service records"), MEASURED, YEARLY),
)
area_from_other_causes = _area(
    key="area_from_other_causes",
    symbol="A_other",
    label=_("Added area that the project did not cause"),
    hint=_("Only what you can show to have another cause. The verifier will ask for the proof."),
    default=Default(Decimal(0), _("All added area counts as the project's doing")),
    plan=Plan(_("The participants' own evidence"), ESTIMATED, YEARLY),
)
deforestation_ruled_out = YesNo(
    id="41",
    key="deforestation_ruled_out",
    label=_("Deforestation can be ruled out"),
    hint=_("Yes only if the country had none in the last five years for which there are data."),
    plan=Plan(_("An independent national or international body"), ESTIMATED, YEARLY),
)
