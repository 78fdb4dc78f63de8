"""The factory's totals, from which IDs 2, 3, 4, 7 and 8 follow."""

from ....language.catalogue import Ratio
from ....language.conditions import ALWAYS, Condition
from ....language.expressions import KG_PER_T, PERCENT, When
from ....language.messages import gettext_noop as _
from ....language.parameters import Number
from ...common import ethanol_produced
from . import feedstock as p
from . import plans


def _total(key: str, symbol: str, label: str, hint: str, when: Condition, fold: str = "") -> Number:
    return Number(
        key=key,
        symbol=symbol,
        label=label,
        hint=hint,
        fold=fold,
        unit="t",
        other_units=("kg",),
        when=when,
        optional=ALWAYS,
        is_cumulative=True,
        plan=plans.FACTORY_RECORD,
    )


sugar_made = _total(
    "sugar_made",
    "S_made",
    _("Raw sugar that the mill made"),
    _("With the cane crushed, this gives the sugar recovered."),
    p.uses_one_mill,
    p.OR_ONE_MILL,
)
molasses_made = _total(
    "molasses_made",
    "M_made",
    _("Molasses that the mill made"),
    _("With the cane crushed, this gives the molasses recovered."),
    p.uses_one_mill,
    p.OR_ONE_MILL,
)
molasses_used = _total(
    "molasses_used",
    "M_used",
    _("Molasses used for ethanol"),
    _("With the ethanol produced, this gives the molasses per kilolitre."),
    p.uses_molasses,
)
cane_used = _total(
    "cane_used",
    "C_used",
    _("Cane used for ethanol from juice"),
    _("With the ethanol produced, this gives the cane per kilolitre."),
    p.uses_juice,
)

_share = p.molasses_ethanol_share
_from_juice = When(p.uses_both, ethanol_produced * (1 - _share), otherwise=ethanol_produced)
_from_molasses = When(p.uses_both, ethanol_produced * _share, otherwise=ethanol_produced)
RATIOS = {
    p.cane_per_ethanol: Ratio(cane_used, cane_used / _from_juice),
    p.molasses_per_ethanol: Ratio(molasses_used, molasses_used / _from_molasses),
    p.sugar_recovery: Ratio(sugar_made, sugar_made / p.mill_cane_crushed * PERCENT),
    p.molasses_recovery: Ratio(molasses_made, molasses_made / p.mill_cane_crushed * PERCENT),
    p.molasses_yield: Ratio(molasses_made, molasses_made / p.mill_cane_crushed * KG_PER_T),
}
