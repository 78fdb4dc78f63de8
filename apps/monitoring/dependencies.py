"""Flags the frozen periods whose opening balances depend on an earlier period's correction."""

from django.utils.translation import gettext as _

from apps.calculation.engine.evaluation import calculate_period, opening_balances, opening_for
from apps.calculation.engine.figures import Balances
from apps.calculation.project_file.recomputation import inputs_of

from .models import MonitoringPeriod
from .results import ProjectResults


def flags(results: ProjectResults) -> dict[int, str]:
    """Return, by period number, why a frozen period's opening balances are in doubt."""
    return {**_pending(results), **outdated(results)}


def _pending(results: ProjectResults) -> dict[int, str]:
    found = {}
    message = _("Period %(number)d is reopened, and this period depends on it: “%(balance)s”.")
    for reopened in (period for period in results.data.periods if period.is_reopened):
        for balance in results.methodology.all_balances:
            for later in results.data.periods[reopened.number :]:
                if not results.figures(later).brought_forward.get(balance.key):
                    break
                values = {"number": reopened.number, "balance": _(balance.label)}
                found[later.number] = message % values
    return found


def outdated(results: ProjectResults) -> dict[int, str]:
    """Find the frozen periods whose opening balances are no longer what earlier ones hand on."""
    found = {}
    due = opening_balances(results.methodology)
    frozen = (period.number for period in results.data.periods if period.is_frozen)
    last_frozen = max(frozen, default=0)
    for period in results.data.periods[:last_frozen]:
        figures = results.figures(period)
        if figures.brought_forward.keys() - due.keys():
            due = opening_for(results.data.inputs, period.number, due)
        changed = [
            _(balance.label)
            for balance in results.methodology.at_edition(figures.edition).all_balances
            if balance.key in due and due[balance.key] != figures.brought_forward.get(balance.key)
        ]
        if changed and period.is_frozen:
            message = _("An earlier period has changed what this one started from: “%s”.")
            found[period.number] = message % "”, “".join(changed)
        due = _handed_on(results, period, due) if changed else figures.carried_forward
    return found


def _handed_on(results: ProjectResults, period: MonitoringPeriod, due: Balances) -> Balances:
    frozen = period.snapshot
    inputs = inputs_of(frozen.statement, frozen.project_file) if frozen else results.data.inputs
    figures = calculate_period(inputs, period.number, due).figures
    return results.methodology.scheme.handed_on(figures, is_rejected=period.is_rejected)
