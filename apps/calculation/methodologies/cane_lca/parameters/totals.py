"""The factory's totals, from which IDs 2, 3, 4, 7 and 8 follow."""

from ....conditions import ALWAYS, Condition
from ....expressions import KG_PER_T, PERCENT, Expression, When
from ....i18n import gettext_noop as _
from ....parameters import Number
from ...common import ethanol_produced
from . import feedstock as p
from . import plans


def _total(key: str, symbol: str, label: str, hint: str, when: Condition) -> Number:
    return Number(
        key=key,
        symbol=symbol,
        label=label,
        hint=hint,
        unit="t",
        other_units=("kg",),
        when=when,
        optional=ALWAYS,
        adds_up=True,
        plan=plans.FACTORY_RECORD,
    )


sugar_made = _total(
    "sugar_made",
    "S_made",
    _("Raw sugar that the mill made"),
    _("With the cane crushed, this gives ID 3."),
    p.uses_molasses,
)
molasses_made = _total(
    "molasses_made",
    "M_made",
    _("Molasses that the mill made"),
    _("With the cane crushed, this gives IDs 4 and 8."),
    p.uses_molasses,
)
molasses_used = _total(
    "molasses_used",
    "M_used",
    _("Molasses used for ethanol"),
    _("With the ethanol produced, this gives ID 7."),
    p.uses_molasses,
)
cane_used = _total(
    "cane_used",
    "C_used",
    _("Cane used for ethanol from juice"),
    _("With the ethanol produced, this gives ID 2."),
    p.uses_juice,
)

_share = p.molasses_ethanol_share
RATIOS: dict[Number, Expression] = {
    p.cane_per_ethanol: cane_used
    / When(p.uses_both, ethanol_produced * (1 - _share), otherwise=ethanol_produced),
    p.molasses_per_ethanol: molasses_used
    / When(p.uses_both, ethanol_produced * _share, otherwise=ethanol_produced),
    p.sugar_recovery: sugar_made / p.mill_cane_crushed * PERCENT,
    p.molasses_recovery: molasses_made / p.mill_cane_crushed * PERCENT,
    p.molasses_yield: molasses_made / p.mill_cane_crushed * KG_PER_T,
}
