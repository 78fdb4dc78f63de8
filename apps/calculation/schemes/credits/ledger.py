"""From emission reductions to credits, the same for every methodology."""

from typing import NamedTuple

from ...language.conditions import ALWAYS, Condition
from ...language.expressions import BroughtForward, Equation, When, highest, lowest, whole
from ...language.messages import gettext_noop as _
from ...language.parameters import Number

DEFICIT = "deficit_brought_forward"

expected_annual_reductions = Number(
    key="expected_annual_reductions",
    label=_("Reductions expected in a year"),
    help=_("The ex-ante estimate from the design document."),
    hint=_("Each period is compared with it."),
    symbol="ER_expected",
    unit="tCO2e",
    optional=ALWAYS,
)


class Ledger(NamedTuple):
    deficit_before: BroughtForward
    counted: Equation
    deficit_carried: Equation
    creditable: Equation

    @property
    def equations(self) -> tuple[Equation, ...]:
        return (self.counted, self.deficit_carried, self.creditable)


def ledger_for(reductions: Equation, applicable: Condition) -> Ledger:
    deficit_before = BroughtForward(
        key=DEFICIT,
        label=_("Deficit brought forward"),
        symbol="DEF_before",
        unit="tCO2e",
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
    return Ledger(deficit_before, counted, deficit_carried, creditable)
