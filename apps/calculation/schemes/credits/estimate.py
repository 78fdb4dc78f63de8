"""The ex-ante estimate, with which each period is compared."""

from decimal import Decimal, localcontext

from ...engine.figures import Figures
from ...language.conditions import ALWAYS
from ...language.dates import Span
from ...language.messages import gettext_noop as _
from ...language.numbers import ARITHMETIC, rounded
from ...language.parameters import Number

expected_annual_reductions = Number(
    key="expected_annual_reductions",
    label=_("Reductions expected in a year"),
    help=_("The ex-ante estimate from the design document."),
    hint=_("Each period is compared with it."),
    symbol="ER_expected",
    unit="tCO2e",
    optional=ALWAYS,
)


def ex_ante(annual: Decimal, span: Span) -> Decimal:
    with localcontext(ARITHMETIC):
        return annual if span.is_one_year else annual * span.days / 365


def over_estimate(figures: Figures) -> Decimal | None:
    reductions, expected = (getattr(figures, k, None) for k in ("emission_reductions", "ex_ante"))
    return None if reductions is None or expected is None else reductions - expected


def exceeds_estimate(figures: Figures) -> bool:
    """Say if the period beat its estimate by a tonne or more: estimates are in whole tonnes."""
    excess = over_estimate(figures)
    return figures.applicable and excess is not None and rounded(excess, 6) >= 1
