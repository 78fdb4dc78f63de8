"""From several mills' figures to one allocation, weighted by the molasses that each supplied."""

from ...language.expressions import Constant, Equation, When
from ...language.messages import gettext_noop as _
from ...language.row_equations import RowEquation
from .parameters import mills as p
from .parameters.feedstock import uses_mills

supplied = Equation(
    key="molasses_supplied",
    symbol="MOL",
    label=_("Molasses from all the mills"),
    unit="t",
    when=uses_mills,
    formula=p.mills.sum(p.molasses),
)
weight = RowEquation(
    table=p.mills,
    key="w_i",
    label=_("Share of the molasses"),
    unit="",
    when=uses_mills,
    formula=p.molasses / supplied,
)
own_allocation = RowEquation(
    table=p.mills,
    number="23",
    key="A_i",
    label=_("Cane allocated to a tonne of its molasses"),
    unit="t/t",
    when=uses_mills,
    formula=p.molasses_sugars
    / (p.molasses_recovery * p.molasses_sugars + p.sugar_recovery * p.raw_sugar_sugars),
)
crushing = RowEquation(
    table=p.mills,
    key="e_i",
    label=_("Crushing emissions per tonne of cane"),
    unit="tCO2e/t",
    when=uses_mills,
    formula=When(
        p.emissions.above(0),
        p.emissions / p.cane_crushed,
        why_not=_("The mill used no fossil energy beyond what the factory reports."),
    ),
    interpretations=("R7",),
)

allocation = p.mills.sum(weight * own_allocation)
molasses_per_cane = Constant("1") / p.mills.sum(weight / p.molasses_recovery)
crushing_per_molasses = p.mills.sum(weight * own_allocation * crushing)

EQUATIONS = (supplied, weight, own_allocation, crushing)
