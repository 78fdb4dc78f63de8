"""Why a period's reductions differ from those of the period before."""

from contextlib import suppress
from decimal import Decimal, localcontext

from msgspec import structs

from ..language.context import Context, MissingError
from ..language.entries import BLANK, Address, Entries, Entry
from ..language.messages import gettext as _
from ..language.numbers import ARITHMETIC, rounded
from ..statement.schema import Cause, Statement
from .what_if import context_of, values_of

PLACES = 2


def with_causes(statement: Statement, previous: Statement | None) -> Statement:
    before = previous.figures.emission_reductions if previous else None
    if previous is None or before is None or statement.figures.emission_reductions is None:
        return statement
    with localcontext(ARITHMETIC):
        causes = tuple(sorted(_causes(previous, statement), key=lambda each: -abs(each.tonnes)))
    return structs.replace(statement, previous_reductions=before, causes=causes)


def _causes(old: Statement, new: Statement) -> list[Cause]:
    """Changes one value after another, in the order of the forms, and notes each step.

    The steps are between rounded running totals, so the printed parts add up to the whole.
    """
    goal_context = context_of(new)
    methodology = goal_context.setting.project.methodology
    entries, target = values_of(old), goal_context.entries
    balances = dict.fromkeys(new.figures.brought_forward, Decimal(0)) | old.figures.brought_forward
    reached, goal = (
        rounded(each.figures.emission_reductions or Decimal(0), PLACES) for each in (old, new)
    )
    causes: list[Cause] = []
    names: list[str] = []

    def note(name: str) -> None:
        """A change that needs another before it gives a result is counted together with it."""
        nonlocal reached
        names.append(name)
        with suppress(MissingError, ArithmeticError):
            now = rounded(
                methodology.reductions.value(Context(entries, balances, goal_context.setting)),
                PLACES,
            )
            causes.append(Cause("; ".join(names), now - reached))
            reached = now
            names.clear()

    if old.edition != new.edition:
        note(_("The edition of the methodology"))
    changed = {
        at.key for at in {*entries, *target} if _figures(entries, at) != _figures(target, at)
    }
    for key, parameter in methodology.parameters.items():
        if key in changed:
            entries = {at: each for at, each in entries.items() if at.key != key} | _part(
                target, key
            )
            note(_(parameter.label))
    for balance in methodology.balances:
        if balances.get(balance.key) != new.figures.brought_forward.get(balance.key):
            balances |= {
                key: value
                for key, value in new.figures.brought_forward.items()
                if key == balance.key
            }
            note(_(balance.label))
    causes.append(Cause("; ".join(names) or _("Changes in the calculation itself"), goal - reached))
    return [cause for cause in causes if cause.tonnes]


def _figures(entries: Entries, address: Address) -> tuple[object, ...]:
    entry = entries.get(address, BLANK)
    return entry.value, entry.measured, entry.months


def _part(entries: Entries, key: str) -> dict[Address, Entry]:
    return {address: entry for address, entry in entries.items() if address.key == key}
