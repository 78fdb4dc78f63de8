"""What the latest edition makes of a version that was submitted under an earlier one."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal, localcontext
from typing import NamedTuple

from ...analysis.what_if import context_of
from ...engine.derivations import Derived
from ...engine.evaluation import conclude, opening_balances
from ...engine.figures import Balances, Figures
from ...engine.methodology import Methodology
from ...language.entries import Address
from ...language.messages import gettext as _
from ...language.numbers import ARITHMETIC, show
from ...statement.schema import Statement
from .scheme import CREDITS


class Shortfall(NamedTuple):
    own: Figures
    latest: Figures
    is_exact: bool  # or else a stand-in took the place of a value that the version lacks

    def __str__(self) -> str:
        values = {
            "own": self.own.edition,
            "latest": self.latest.edition,
            "creditable": show(self.latest.creditable or 0),
            "stated": show(self.own.creditable or 0),
            "reductions": show(self.latest.emission_reductions, 2),
            "stated_reductions": show(self.own.emission_reductions, 2),
        }
        first = _("Calculated with edition %(own)d of the methodology, and its figures stand.")
        if self.is_exact and values["reductions"] == values["stated_reductions"]:
            second = _(
                "Edition %(latest)d gives fewer tonnes: %(creditable)s creditable in place of "
                "%(stated)s, since earlier periods would leave a deficit to pay back."
            )
        elif self.is_exact:
            second = _(
                "Edition %(latest)d gives fewer tonnes: %(creditable)s creditable in place of "
                "%(stated)s, from reductions of %(reductions)s in place of %(stated_reductions)s."
            )
        else:
            second = _(
                "Edition %(latest)d gives fewer tonnes: it makes a charge, here or in an earlier "
                "period, whose size needs a value that was not entered."
            )
        return f"{first} {second}" % values


def shortfall(versions: Iterable[tuple[Statement, bool]], edition: Methodology) -> Shortfall | None:
    """Compare the last of a run of periods. Each comes with whether its opinion was negative."""
    carried: Balances = {}
    carried_by_latest: Balances = {}
    is_exact, found = True, None
    for statement, is_rejected in versions:
        own = statement.figures
        with localcontext(ARITHMETIC):
            # What it started from, moved by as much as the editions have drifted apart.
            opening = {**carried_by_latest} | {
                key: max(amount + _drift(key, carried, carried_by_latest), Decimal(0))
                for key, amount in own.brought_forward.items()
            }
            latest, has_all = _by_latest(statement, edition, opening)
        if latest.creditable is None:
            return None
        is_exact = has_all and (is_exact or not latest.deficit_brought_forward)
        found = Shortfall(own, latest, is_exact)
        carried = CREDITS.handed_on(own, is_rejected=is_rejected)
        carried_by_latest = CREDITS.handed_on(latest, is_rejected=is_rejected)
    return found if found and _is_fewer(found.latest, found.own) else None


def _drift(key: str, own: Balances, latest: Balances) -> Decimal:
    return latest[key] - own[key] if key in own else Decimal(0)


def _is_fewer(latest: Figures, own: Figures) -> bool:
    lost = (own.emission_reductions or 0) - (latest.emission_reductions or 0)
    return bool((latest.creditable or 0) < (own.creditable or 0) or lost >= 1)


def _by_latest(
    statement: Statement, edition: Methodology, opening: Balances
) -> tuple[Figures, bool]:
    """Return the figures, and whether they needed no stand-in."""
    context = context_of(statement, edition, {**opening_balances(edition), **opening})
    entries, stand_ins = dict(context.entries), []
    for number in edition.numbers:
        address = Address(number.key)
        entry = context.entry(address)
        if number.keeps_larger and entry.given is not None:
            larger = max(number.amount(context), number.converted(entry.given, entry.unit))
            entries[address] = replace(entry, value=larger)
        if number.stand_in is not None and entry.value is None:
            entries[address] = number.entry(number.stand_in)
            stand_ins.append(number)
    result = conclude(entries, Derived(context.with_entries(entries), {}, []))
    return result.figures, not any(number.when.answer(result.context) for number in stand_ins)
