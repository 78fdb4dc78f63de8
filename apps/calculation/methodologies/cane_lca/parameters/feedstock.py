from functools import partial

from ....language.conditions import ALWAYS, Question
from ....language.context import Context
from ....language.entries import Address
from ....language.messages import gettext_noop as _
from ....language.parameters import Choice, ConservativeDirection, Number, Percentage
from ....language.ranges import ABOVE_ZERO, PERCENTAGE, POSITIVE_PERCENTAGE, Range
from . import plans

feedstock = Choice(
    id="1b",
    key="feedstock",
    label=_("What the ethanol was made from"),
    hint=_("Your answer decides which questions follow."),
    options={"cane": _("Cane juice"), "molasses": _("Molasses"), "both": _("Both")},
    plan=plans.FACTORY_RECORD,
)
uses_juice = feedstock.is_("cane", "both")
uses_molasses = feedstock.is_("molasses", "both")
uses_both = feedstock.is_("both")

_OF_ONE_MILL = (
    "mills",  # stated to have no rows
    "mill_cane_crushed",
    "sugar_made",
    "molasses_made",
    "sugar_recovery",
    "molasses_recovery",
    "molasses_yield",
    "molasses_sugars",
    "raw_sugar_sugars",
    "mill_emissions",
)


def _one_mill_is_started(context: Context) -> bool:
    entries = (context.entry(Address(key)) for key in _OF_ONE_MILL)
    return any(entry.value is not None or entry.months for entry in entries)


# The mills are listed, or one mill's figures are given. The list is asked for until either is.
lists_mills = Question(lambda context: bool(context.rows("mills")), "mills has rows")
one_mill_is_started = Question(_one_mill_is_started, "a figure of one mill is given")
_no_mill_yet = Question(
    lambda context: not _one_mill_is_started(context), "no figure of one mill is given"
)
uses_mills = uses_molasses & lists_mills
uses_one_mill = uses_molasses & ~lists_mills
OR_ONE_MILL = _("Or give one mill's figures")

molasses_ethanol_share = Percentage(
    key="molasses_ethanol_share",
    symbol="s_mol",
    label=_("Share of the ethanol made from molasses"),
    help=_("The rest counts as made from cane juice."),
    when=uses_both,
    plan=plans.FACTORY_RATIO,
)
cane_per_ethanol = Number(
    id="2",
    key="cane_per_ethanol",
    symbol="CC",
    label=_("Cane used per kilolitre of ethanol"),
    help=_("Cane crushed for the juice route, divided by the ethanol made from it."),
    unit="t/kl",
    other_units=("kg/l",),
    range=ABOVE_ZERO,
    usual=Range("10", "18"),
    when=uses_juice,
    plan=plans.FACTORY_RATIO,
    conservative_direction=ConservativeDirection.HIGHER,
)
molasses_per_ethanol = Number(
    id="7",
    key="molasses_per_ethanol",
    symbol="MC",
    label=_("Molasses used per kilolitre of ethanol"),
    help=_("Molasses used, divided by the ethanol made from it."),
    unit="t/kl",
    other_units=("kg/l",),
    range=ABOVE_ZERO,
    usual=Range("3", "5.5"),
    when=uses_molasses,
    plan=plans.FACTORY_RATIO,
    conservative_direction=ConservativeDirection.HIGHER,
)
_of_one_mill = partial(
    Number, fold=OR_ONE_MILL, when=uses_one_mill, optional=_no_mill_yet, plan=plans.FACTORY_RATIO
)
sugar_recovery = _of_one_mill(
    id="3",
    key="sugar_recovery",
    stands_for=("mills.sugar_recovery",),
    symbol="S",
    label=_("Raw sugar recovered from the cane"),
    help=_("Raw sugar made, divided by cane crushed, at the mill that supplies the molasses."),
    unit="%",
    other_units=("kg/t",),
    range=PERCENTAGE,
    usual=Range("7", "15"),
    conservative_direction=ConservativeDirection.LOWER,
)
molasses_yield = _of_one_mill(
    id="8",
    key="molasses_yield",
    stands_for=("mills.molasses_recovery",),
    symbol="M_yield",
    label=_("Molasses per tonne of cane"),
    help=_("The molasses recovered from the cane, in another unit."),
    hint=_("Used only if that is left empty."),
    unit="kg/t",
    other_units=("%",),
    equation_unit="t/t",
    range=ABOVE_ZERO,
    usual=Range("25", "65"),
    optional=ALWAYS,
    conservative_direction=ConservativeDirection.LOWER,
)
molasses_recovery = _of_one_mill(
    id="4",
    key="molasses_recovery",
    stands_for=("mills.molasses_recovery",),
    symbol="M_rec",
    label=_("Molasses recovered from the cane"),
    help=_("Molasses made, divided by cane crushed, at the same mill."),
    unit="%",
    other_units=("kg/t",),
    range=POSITIVE_PERCENTAGE,
    usual=Range("2.5", "6.5"),
    optional=molasses_yield.given | _no_mill_yet,
    conservative_direction=ConservativeDirection.LOWER,
)
molasses_sugars = _of_one_mill(
    id="5",
    key="molasses_sugars",
    stands_for=("mills.molasses_sugars",),
    symbol="SM",
    label=_("Sugars in the molasses"),
    help=_("Total reducing sugars, from the laboratory's analyses."),
    unit="%",
    range=POSITIVE_PERCENTAGE,
    usual=Range("38", "65"),
    conservative_direction=ConservativeDirection.HIGHER,
)
raw_sugar_sugars = _of_one_mill(
    id="6",
    key="raw_sugar_sugars",
    stands_for=("mills.raw_sugar_sugars",),
    symbol="SS",
    label=_("Sugars in the raw sugar"),
    help=_("Total reducing sugars, from the mill's analyses."),
    unit="%",
    range=POSITIVE_PERCENTAGE,
    usual=Range("95", "100"),
    conservative_direction=ConservativeDirection.LOWER,
)
mill_emissions = _of_one_mill(
    key="mill_emissions",
    stands_for=("mills.emissions",),
    symbol="E_mill",
    label=_("The mill's emissions from crushing"),
    help=_("From its fossil fuel and grid power, unless counted under Factory energy."),
    hint=_("0 on bagasse alone."),
    unit="tCO2e",
    other_units=("kgCO2e",),
    is_cumulative=True,
    conservative_direction=ConservativeDirection.HIGHER,
)
mill_emits = uses_one_mill & mill_emissions.above(0)
mill_cane_crushed = Number(
    key="mill_cane_crushed",
    symbol="C_mill",
    label=_("All cane that the mill crushed"),
    help=_("In the same period."),
    hint=_("Needed if the mill has emissions from crushing."),
    unit="t",
    range=ABOVE_ZERO,
    fold=OR_ONE_MILL,
    when=uses_one_mill,
    optional=~mill_emissions.above(0),
    is_cumulative=True,
    plan=plans.FACTORY_RECORD,
)
