"""The mills that supplied molasses. Each column is one mill's value of an ID."""

from dataclasses import replace

from ....language.conditions import ALWAYS, NEVER
from ....language.messages import gettext_noop as _
from ....language.parameters import ConservativeDirection, Number, Table, name_column
from ....language.ranges import ABOVE_ZERO
from . import feedstock as p
from . import plans


def _for_each(number: Number, key: str, label: str, hint: str, *also: str) -> Number:
    return replace(
        number,
        key=key,
        symbol=f"{number.symbol},i" if "_" in number.symbol else f"{number.symbol}_i",
        label=label,
        help="",
        hint=hint,
        fold="",
        when=ALWAYS,
        optional=NEVER,
        stands_for=(number.key, *also),
    )


molasses = Number(
    key="molasses",
    symbol="MOL_i",
    label=_("Molasses supplied"),
    unit="t",
    other_units=("kg",),
    range=ABOVE_ZERO,
    is_cumulative=True,
    plan=plans.FACTORY_RECORD,
    conservative_direction=ConservativeDirection.HIGHER,
)
sugar_recovery = _for_each(
    p.sugar_recovery, "sugar_recovery", _("Sugar recovery"), _("Raw sugar made per cane crushed.")
)
molasses_recovery = _for_each(
    p.molasses_recovery,
    "molasses_recovery",
    _("Molasses recovery"),
    _("Molasses made per cane crushed."),
    p.molasses_yield.key,
)
_REDUCING = _("Total reducing sugars.")
molasses_sugars = _for_each(
    p.molasses_sugars, "molasses_sugars", _("Sugars in molasses"), _REDUCING
)
raw_sugar_sugars = _for_each(
    p.raw_sugar_sugars, "raw_sugar_sugars", _("Sugars in raw sugar"), _REDUCING
)
emissions = _for_each(
    p.mill_emissions,
    "emissions",
    _("Crushing emissions"),
    _("Fossil fuel and grid power that Factory energy does not count."),
)
cane_crushed = replace(
    _for_each(
        p.mill_cane_crushed, "cane_crushed", _("Cane crushed"), _("Needed if it has emissions.")
    ),
    optional=~emissions.above(0),
    conservative_direction=ConservativeDirection.LOWER,
)
mills = Table(
    key="mills",
    label=_("Mills that supplied the molasses"),
    help=_("With each mill's recoveries and sugar contents (IDs 3 to 6)."),
    hint=_("The farm values must cover the farms of them all."),
    columns=(
        name_column(_("Mill")),
        molasses,
        sugar_recovery,
        molasses_recovery,
        molasses_sugars,
        raw_sugar_sugars,
        emissions,
        cane_crushed,
    ),
    add_label=_("Add a mill"),
    none_label=_("No list: one mill's figures are given instead"),
    when=p.uses_molasses,
    optional=p.one_mill_is_started,
    if_missing=_("Missing. List the mills, or give one mill's figures."),
)
