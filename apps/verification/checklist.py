"""What a verifier ticks and raises findings on: a version's values, and its instruments."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.calculation.engine.design import design_holds
from apps.calculation.language.dates import day_name
from apps.calculation.language.numbers import show
from apps.calculation.statement.schema import StatedInstrument, Statement
from apps.calculation.statement.values import StatedValue
from apps.common.errors import RefusedError

from .models import AnyVersion


class Item(NamedTuple):
    section: str
    tier: str
    name: str
    value: StatedValue


def checklist(statement: Statement) -> list[Item]:
    items = [Item(p.section, p.tier, name, value) for p, name, value in statement.to_check()]
    if statement.design:  # its verdict is no value to check: it follows from the answers
        items.sort(key=lambda item: item.tier == "period")  # the answers come first
        return [item for item in items if item.value.address != design_holds.key]
    return [*items, *_instruments(statement)]


def checkable(statement: Statement) -> dict[str, tuple[str, StatedValue]]:
    """Return all that a mark or a finding can be about, by address, each with its name."""
    instruments = {item.value.address: (item.name, item.value) for item in _instruments(statement)}
    return statement.named_values() | instruments


def _instruments(statement: Statement) -> Iterator[Item]:
    named = statement.named_values().values()
    for position, (address, stated) in enumerate(statement.named_instruments().items()):
        measured = (name for name, value in named if position in value.instruments)
        lines = [_("Measures: %s.") % ("; ".join(measured) or "–"), *_history(stated)]
        name, error = stated.instrument.full_name, show(stated.instrument.accuracy)
        value = StatedValue(address, name, "entered", text=f"±{error}%", comment="\n".join(lines))
        yield Item(_("Instruments"), "period", name, value)


def _history(stated: StatedInstrument) -> Iterator[str]:
    instrument = stated.instrument
    first, last = instrument.in_service_from, instrument.in_service_until
    if last:
        days = {"first": day_name(first), "last": day_name(last)}
        yield _("In service from %(first)s to %(last)s.") % days
    else:
        yield _("In service since %s.") % day_name(first)
    for calibration in instrument.calibrations:
        number = calibration.certificate
        yield calibration.in_words + (f" ({number})." if number else ".")
    for gap in stated.gaps:
        yield _("No valid calibration %s.") % gap.span.in_words


def name_in(version: AnyVersion, address: str) -> str:
    if address not in (named := checkable(version.snapshot.statement)):
        raise RefusedError("unknown_value", _("This version has no such value."))
    return named[address][0]
