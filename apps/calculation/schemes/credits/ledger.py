"""From emission reductions to credits, the same for every methodology."""

from ...engine.scheme import Ledger
from ...language.conditions import Condition
from ...language.expressions import BroughtForward, Equation, When, highest, lowest, whole
from ...language.messages import gettext_noop as _

DEFICIT = "deficit_brought_forward"


def ledger_for(reductions: Equation, applicable: Condition) -> Ledger:
    deficit_before = BroughtForward(
        key=DEFICIT, label=_("Deficit brought forward"), symbol="DEF_before", unit="tCO2e"
    )
    counted = Equation(
        key="counted",
        symbol="ER_counted",
        label=_("Reductions that count"),
        unit="tCO2e",
        formula=When(
            applicable,
            reductions,
            otherwise=lowest(reductions, 0),
            why_not=_("The methodology does not apply to this period, so only a loss counts."),
        ),
    )
    deficit_carried = Equation(
        key="deficit_carried",
        symbol="DEF_after",
        label=_("Deficit carried to the next period"),
        unit="tCO2e",
        formula=highest(0, deficit_before - counted),
    )
    creditable = Equation(
        key="creditable",
        symbol="CR",
        label=_("Creditable tonnes"),
        unit="tCO2e",
        formula=whole(highest(0, counted - deficit_before)),
    )
    equations = (counted, deficit_carried, creditable)
    return Ledger(_("From reductions to credits"), equations, {deficit_before: deficit_carried})
