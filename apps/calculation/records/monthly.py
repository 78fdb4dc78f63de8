"""Monthly readings of an amount that adds up over a period."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal, localcontext
from functools import reduce
from operator import add

from ..language.checks import Check, Level
from ..language.context import Context, MissingError
from ..language.dates import Span, month_label, month_name
from ..language.entries import Address, Entry, Month
from ..language.expressions import Expression, Fact
from ..language.messages import gettext as _
from ..language.months import month_key
from ..language.numbers import ARITHMETIC, BadValueError
from ..language.parameters import Number, Parameter
from ..language.ranges import ZERO_OR_MORE
from ..language.text import clean_text
from ..language.units import convert, same_kind

RECEIPT_TOLERANCE = Decimal("0.01")
_MONTH = re.compile(r"[12][0-9]{3}-(0[1-9]|1[0-2])")


def _by_span(entry: Entry, span: Span) -> dict[Span, Month | None]:
    given = {month.month: month for month in entry.months}
    return {part: given.get(month_key(part)) for part in span.months()}


def amount_in(number: Number, context: Context, amount: Decimal, unit: str, to: str) -> Decimal:
    """Convert between any of a number's units. `context` is in its row.

    Raises MissingError if that takes a density or a heating value which the row lacks.
    """
    if same_kind(unit, to):
        return convert(amount, unit, to)

    def size_of(unit: str) -> Decimal:
        one = Fact("", "", "", unit, Decimal(1))
        return number.in_own_unit(one, unit).value(context)

    source, target = number.standard_unit(unit), number.standard_unit(to)
    with localcontext(ARITHMETIC):
        given = Fact("", "", "", source, convert(amount, unit, source))
        return convert(
            number.in_own_unit(given, source).value(context) / size_of(target), target, to
        )


def readings_of(
    number: Number, entry: Entry, span: Span, row: Context | None = None
) -> dict[Span, Decimal]:
    """Return the readings that there are, in the catalogue's unit, by the days that they cover.

    One that needs a density or a heating value is left out, unless `row` has that.
    """
    readings = {}
    for part, month in _by_span(entry, span).items():
        if month and month.reading is not None:
            with suppress(MissingError):
                here = row or Context({})
                readings[part] = amount_in(number, here, month.reading, month.unit, number.unit)
    return readings


def monthly_facts(number: Number, address: Address, entry: Entry, span: Span) -> dict[Span, Fact]:
    """Return a fact for each month of the period, or none at all if a month is missing."""
    facts = {}
    for part, month in _by_span(entry, span).items():
        if month is None or month.reading is None:
            return {}
        name = month_label(part)
        label = (_("Stated for %s, a gap") if month.gap_reason else _("Reading for %s")) % name
        symbol = f"R_{month_name(part.start)[:3]}"
        unit = number.standard_unit(month.unit)
        amount = convert(month.reading, month.unit, unit)
        facts[part] = Fact(f"{address}:{month.month}", label, symbol, unit, amount)
    return facts


def total_of(number: Number, facts: Iterable[Fact]) -> Expression:
    """Add up the amounts of each kind, and convert each sum once."""
    by_unit: dict[str, list[Expression]] = {}
    for fact in facts:
        by_unit.setdefault(fact.unit, []).append(fact)
    sums = (number.in_own_unit(reduce(add, parts), unit) for unit, parts in by_unit.items())
    return reduce(add, sums)


def check_readings(number: Number, address: Address, entry: Entry, span: Span) -> Iterator[Check]:
    months = _by_span(entry, span)
    missing, differing, filled = [], {}, {}
    for part, month in months.items():
        if month is None or month.reading is None:
            missing.append(month_label(part))
            continue
        if month.gap_reason:
            filled[month.month] = month_name(part.start)
        tolerance = month.reading * RECEIPT_TOLERANCE
        if month.receipt is not None and abs(month.receipt - month.reading) > tolerance:
            differing[month.month] = month_name(part.start)
    if missing:
        message = _("No reading for %s. Enter it, or state a conservative value.")
        yield Check(Level.MISSING, address, message % ", ".join(missing))
    outside = {month.month: month.month for month in entry.months if month not in months.values()}
    differs = _("The receipt differs from the reading by over 1%% in %s.")
    for code, message, names in (
        ("receipt-differs", differs, differing),
        ("stated-reading", _("A stated value stands in for the reading of %s."), filled),
        ("readings-outside", _("Readings outside the period are left out: %s."), outside),
    ):
        if names:
            yield Check.warning(code, address, message % ", ".join(names.values()), *names)


def for_a_month(number: Number) -> Number:
    """A month's amount may be 0 even where the period's may not."""
    return replace(number, range=ZERO_OR_MORE)


def require_valid_months(parameter: Parameter, months: Sequence[Month]) -> None:
    if not (isinstance(parameter, Number) and parameter.is_cumulative):
        raise BadValueError(_("Only an amount that adds up has monthly readings."))
    names = [month.month for month in months]
    if len(set(names)) < len(names) or not all(map(_MONTH.fullmatch, names)):
        raise BadValueError(_("Give each month once, written like 2008-01."))
    for month in months:
        clean_text(month.gap_reason)
        for amount in (month.reading, month.receipt):
            for_a_month(parameter).entry(amount or Decimal(0), month.unit)
