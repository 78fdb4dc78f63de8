"""The headline figures of a project that earns credits, and how they are judged."""

from decimal import Decimal

from ...engine.figures import Figures
from ...engine.inputs import setting_of
from ...engine.scheme import Headline, Ledger, Scheme, Threshold
from ...language.conditions import Condition
from ...language.context import Context
from ...language.dates import Span
from ...language.expressions import Equation
from ...language.messages import gettext
from ...language.messages import gettext_noop as _
from ...language.numbers import ARITHMETIC, show
from .estimate import ex_ante, expected_annual_reductions
from .ledger import DEFICIT, ledger_for

T_CO2 = "tCO2e"


class Credits(Scheme):
    def ledger(self, result: Equation, applicable: Condition) -> Ledger:
        return ledger_for(result, applicable)

    def may_certify(self, figures: Figures) -> bool:
        return True  # the ledger leaves such a period no credits, and carries its loss on

    def other_figures(self, context: Context) -> dict[str, Decimal | None]:
        annual, span = expected_annual_reductions, setting_of(context).span
        expected = ex_ante(annual.amount(context), span) if annual.is_given(context) else None
        return {"ex_ante": expected}

    def settled(self, figures: Figures, *, is_rejected: bool) -> Figures:
        """Treat a negative opinion like not being applicable: a loss counts, a gain does not."""
        if not (is_rejected and self.is_complete(figures)):
            return figures
        loss = min(figures.emission_reductions, Decimal(0))
        deficit = ARITHMETIC.subtract(figures.deficit_brought_forward, loss)
        carried = {**figures.carried_forward, DEFICIT: deficit}
        return figures.replace(creditable=0, deficit_carried=deficit, carried_forward=carried)

    def in_words(self, figures: Figures) -> str:
        return gettext("%(result)s, with leakage of %(leakage)s; creditable %(tonnes)s") % {
            "result": super().in_words(figures),
            "leakage": show(figures.leakage, 2),
            "tonnes": "–" if figures.creditable is None else show(figures.creditable),
        }

    def threshold(self, result: Decimal, span: Span, scale: str) -> Threshold:
        """Return the CDM's share of the reductions, which goes by those of a whole year."""
        yearly = result if span.is_one_year else result * 365 / span.days
        if scale in ("small", "micro"):
            percent = Decimal(5 if scale == "small" else 10)
        elif yearly >= 500_000:
            percent = Decimal("0.5")
        else:
            percent = Decimal(1 if yearly > 300_000 else 2)
        return Threshold(percent, abs(result) * percent / 100)


_CREDITABLE = Headline("creditable", "creditable", _("Creditable tonnes"), _("Creditable"), T_CO2)
CREDITS = Credits(
    key="credits",
    parts=(
        Headline("baseline_emissions", "BE", _("Baseline emissions"), _("Baseline"), T_CO2),
        Headline("project_emissions", "PE", _("Project emissions"), _("Project"), T_CO2),
        Headline("leakage", "LE", _("Leakage"), _("Leakage"), T_CO2),
    ),
    result=Headline("emission_reductions", "ER", _("Emission reductions"), _("Reductions"), T_CO2),
    brought_forward=(Headline(DEFICIT, DEFICIT, _("Deficit brought forward"), _("Owed"), T_CO2),),
    carried=(
        Headline("deficit_carried", "deficit_carried", _("Deficit carried"), _("Deficit"), T_CO2),
    ),
    certified=_CREDITABLE._replace(places=0, noun=_("tonnes"), is_count=True),
    counted="counted",
    more_is_better=True,
)
