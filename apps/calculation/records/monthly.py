"""Monthly readings of an amount that adds up over a period."""

from collections.abc import Iterator
from decimal import Decimal

from ..expressions import Fact
from ..i18n import gettext as _
from ..inputs import Address, Entry, Month
from ..methodology import Check, Level
from ..parameters import Number
from ..periods import Span, month_name
from ..units import convert

RECEIPT_TOLERANCE = Decimal("0.01")


def _by_span(entry: Entry, span: Span) -> dict[Span, Month | None]:
    given = {month.month: month for month in entry.months}
    return {part: given.get(f"{part.start:%Y-%m}") for part in span.months()}


def monthly_facts(number: Number, address: Address, entry: Entry, span: Span) -> dict[Span, Fact]:
    """One for each month of the period, or none at all if a month is missing."""
    facts = {}
    for part, month in _by_span(entry, span).items():
        if month is None or month.reading is None:
            return {}
        name = month_name(part.start)
        facts[part] = Fact(
            key=f"{address}:{month.month}",
            label=(_("Stated for %s, a gap") if month.gap_reason else _("Reading for %s")) % name,
            symbol=f"R_{name[:3]}",
            unit=number.unit,
            amount=convert(month.reading, month.unit, number.unit),
        )
    return facts


def check_readings(number: Number, address: Address, entry: Entry, span: Span) -> Iterator[Check]:
    months = _by_span(entry, span)
    missing, differing, filled = [], [], []
    for part, month in months.items():
        name = month_name(part.start)
        if month is None or month.reading is None:
            missing.append(name)
            continue
        if month.gap_reason:
            filled.append(name)
        if (
            month.receipt is not None
            and abs(month.receipt - month.reading) > month.reading * RECEIPT_TOLERANCE
        ):
            differing.append(name)
    outside = [month.month for month in entry.months if month not in months.values()]
    for level, message, names in (
        (Level.MISSING, _("No reading for %s. Enter it, or state a conservative value."), missing),
        (Level.WARNING, _("The receipt differs from the reading by over 1%% in %s."), differing),
        (Level.WARNING, _("A stated value stands in for the reading of %s."), filled),
        (Level.WARNING, _("Readings outside the period are left out: %s."), outside),
    ):
        if names:
            yield Check(level, address, message % ", ".join(names))
