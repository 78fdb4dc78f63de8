"""Why a period's result differs from that of the period before."""

from contextlib import suppress
from decimal import Decimal, localcontext

from msgspec import structs

from ..engine.inputs import setting_of
from ..engine.methodology import Methodology
from ..language.context import Context, MissingError
from ..language.entries import BLANK, Address, Entries
from ..language.messages import gettext as _
from ..language.numbers import ARITHMETIC, rounded
from ..statement.schema import Cause, Statement
from .what_if import context_of, values_of

PLACES = 2


def with_causes(
    statement: Statement, previous: Statement | None, methodology: Methodology
) -> Statement:
    if not (previous and previous.result and statement.result):
        return statement
    with localcontext(ARITHMETIC):
        causes = _causes(previous, statement, methodology.at_edition(statement.edition))
    ranked = tuple(sorted(causes, key=lambda cause: -abs(cause.tonnes)))
    return structs.replace(statement, previous_reductions=previous.result.value, causes=ranked)


def _causes(old: Statement, new: Statement, methodology: Methodology) -> list[Cause]:
    """Change one value after another, in the order of the forms, and note each step.

    The steps are between rounded running totals, so the printed parts add up to the whole.
    """
    goal_context = context_of(new, methodology)
    entries, target = values_of(old), values_of(new)
    balances = dict.fromkeys(new.figures.brought_forward, Decimal(0)) | old.figures.brought_forward
    reached, goal = (rounded(stated.result.value, PLACES) for stated in (old, new) if stated.result)
    causes: list[Cause] = []
    names: list[str] = []

    def note(name: str) -> None:
        """Record a change's effect. One that gives no result alone counts with the next."""
        nonlocal reached
        names.append(name)
        with suppress(MissingError, ArithmeticError):
            context = Context(entries, balances, setting_of(goal_context))
            now = rounded(methodology.result.value(context), PLACES)
            causes.append(Cause("; ".join(names), now - reached))
            reached = now
            names.clear()

    if old.edition != new.edition:
        note(_("The edition of the methodology"))
    changed = {at.key for at in entries | target if _figures(entries, at) != _figures(target, at)}
    for key, parameter in methodology.parameters.items():
        if key in changed:
            entries = {at: entry for at, entry in entries.items() if at.key != key}
            entries |= {at: entry for at, entry in target.items() if at.key == key}
            note(_(parameter.label))
    for balance in methodology.balances:
        if balances.get(balance.key) != new.figures.brought_forward.get(balance.key):
            if balance.key in new.figures.brought_forward:
                balances[balance.key] = new.figures.brought_forward[balance.key]
            note(_(balance.label))
    causes.append(Cause("; ".join(names) or _("Changes in the calculation itself"), goal - reached))
    return [cause for cause in causes if cause.tonnes]


def _figures(entries: Entries, address: Address) -> tuple[object, ...]:
    entry = entries.get(address, BLANK)
    return entry.value, entry.measured, entry.months
