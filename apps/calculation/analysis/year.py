"""A period as it stands on a day within it. The engine knows no today, so this comes after it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import takewhile
from statistics import mode

from ..engine.evaluation import PeriodResult, calculate_period
from ..engine.inputs import PeriodInputs, setting_of
from ..language.catalogue import slots
from ..language.checks import Check, Level
from ..language.context import Context, MissingError
from ..language.dates import Span
from ..language.entries import BLANK, Address, Entries, Entry, Month, counterpart
from ..language.messages import gettext as _
from ..language.months import month_key, months_in_words
from ..language.parameters import Number
from ..records.deliveries import TRANSPORT
from ..records.monthly import amount_in

TO_COME = "to-come"  # the code of a check that only time can settle
Amounts = dict[Span, Decimal]


def unread(months: Iterable[Month], span: Span) -> list[Span]:
    read = {month.month for month in months if month.reading is not None}
    return [part for part in span.months() if month_key(part) not in read]


def as_of(result: PeriodResult, today: date) -> PeriodResult:
    """Tell the months that are not over from the gaps. Neither gives a result."""
    if result.period.end < today:
        return result
    return replace(result, checks=tuple(_as_of(check, result, today) for check in result.checks))


def _as_of(check: Check, result: PeriodResult, today: date) -> Check:
    if check.level is not Level.MISSING:
        return check
    for number, ratio in result.project.methodology.ratios.items():
        is_kept = result.entered.get(Address(ratio.total.key), BLANK).months
        if is_kept and check.address == Address(number.key):
            message = _("This follows from “%s” once all months are in.") % _(ratio.total.label)
            return Check(Level.MISSING, check.address, message, TO_COME)
    if not (months := result.entered.get(check.address, BLANK).months):
        return check
    lacking = unread(months, result.period.span)
    if due := [part for part in lacking if part.end < today]:
        message = _("No reading yet for %s.") % months_in_words(due)
        return Check(Level.MISSING, check.address, message)
    message = _("Up to date. Still to come: %s.") % months_in_words(lacking)
    return Check(Level.MISSING, check.address, message, TO_COME) if lacking else check


@dataclass(frozen=True)
class Series:
    """An amount that adds up, month by month. Its figures are all in `unit`."""

    result: PeriodResult
    number: Number
    here: Context
    today: date

    @property
    def address(self) -> Address:
        return self.number.address(self.here)

    @property
    def name(self) -> str:
        return self.result.project.methodology.name_of(self.address, self.here)

    @property
    def entry(self) -> Entry:
        return self.result.entered.get(self.address, BLANK)

    @cached_property
    def earlier(self) -> Entry:
        return self._counterpart(self.result.earlier)

    def _counterpart(self, others: Entries) -> Entry:
        at = counterpart(self.address, self.here.entries, others)
        return others.get(at, BLANK) if at else BLANK

    @cached_property
    def unit(self) -> str:
        """The one that most of its months have; of equals, the latest."""
        for entry in (self.entry, self.earlier):
            if unit := mode([month.unit for month in reversed(entry.months)] or [entry.unit]):
                return unit
        return self.number.unit

    def _converted(self, amount: Decimal, unit: str) -> Decimal:
        return amount_in(self.number, self.here, amount, unit, self.unit)

    def _readings(self, entry: Entry, span: Span) -> Amounts:
        by_key = {month.month: month for month in entry.months}
        found = ((part, by_key.get(month_key(part))) for part in span.months())
        with suppress(MissingError):  # litres beside tonnes, and no density yet
            return {
                part: self._converted(month.reading, month.unit)
                for part, month in found
                if month and month.reading is not None
            }
        return {}

    def _delivered(self, period: PeriodInputs) -> Amounts:
        sales, host = self.result.project.methodology.sales, self.result.project.host_country
        if not (period.deliveries and sales and sales.volume.key == self.address.key):
            return {}
        summary = period.deliveries.summary
        # A month after the last delivery may just not have been imported yet.
        last = max((lot.day for lot in summary.lots), default=date.min)
        return {
            part: self._converted(summary.by_verdict(part, host)[TRANSPORT], sales.unit.symbol)
            for part in period.span.months()
            if part.start <= last
        }

    @cached_property
    def delivered(self) -> Amounts:
        return self._delivered(self.result.period)

    @cached_property
    def amounts(self) -> Amounts:
        """Those of the months that are over."""
        known = self.delivered or self._readings(self.entry, self.result.period.span)
        return {part: amount for part, amount in known.items() if part.end < self.today}

    @property
    def to_date(self) -> Decimal | None:
        return sum(self.amounts.values(), Decimal(0)) if self.amounts else None

    @cached_property
    def season(self) -> Amounts:
        """What each of the period's months gave a year before, if all of that is known."""
        previous = setting_of(self.here).previous
        if previous is None:
            return {}
        before = setting_of(previous).period
        known = self._delivered(before) or self._readings(self.earlier, before.span)
        season = {}
        for part in self.result.period.span.months():
            same = {p: amount for p, amount in known.items() if p.start.month == part.start.month}
            if not same:
                return {}
            amount, days = sum(same.values(), Decimal(0)), sum(p.days for p in same)
            is_whole = part == part.whole_month and days >= 28  # so a leap day moves nothing
            season[part] = amount if is_whole else amount * part.days / days
        return season

    @cached_property
    def last_year(self) -> Decimal | None:
        """The same months' amount, or else the same share of the days."""
        if self.season and self.amounts:
            return sum((self.season[part] for part in self.amounts), Decimal(0))
        previous = setting_of(self.here).previous
        return self._share_of(self.earlier, setting_of(previous).span.days) if previous else None

    def expected_by(self, estimate: Entries) -> Decimal | None:
        """Spread a year's estimate as last year's months were, or else evenly."""
        span = self.result.period.span
        evenly = self._share_of(self._counterpart(estimate), span.days if span.is_one_year else 365)
        whole = sum(self.season.values())
        if evenly is None or self.last_year is None or not (whole and span.is_one_year):
            return evenly
        return evenly * span.days / sum(part.days for part in self.amounts) * self.last_year / whole

    def _share_of(self, total: Entry, days: int) -> Decimal | None:
        if isinstance(total.value, Decimal) and self.amounts:
            share = total.value * sum(part.days for part in self.amounts) / days
            with suppress(MissingError):
                return self._converted(share, self.number.unit)
        return None


def series_of(result: PeriodResult, today: date) -> Iterator[Series]:
    """Yield each amount that adds up, and that applies or has readings."""
    monitored = result.project.methodology.monitored_parameters.values()
    for number, here in slots(monitored, result.context):
        if isinstance(number, Number) and number.is_cumulative:
            series = Series(result, number, here, today)
            if number.may_apply(here) or series.entry.months:
                yield series


def recalculated(result: PeriodResult, period: PeriodInputs) -> PeriodResult:
    project = result.project.with_period(result.period, period)
    return calculate_period(project, result.number, result.context.brought_forward)


def so_far(result: PeriodResult, today: date) -> PeriodResult:
    """Cut an unfinished period after the last month up to which each kept amount has been read.

    A total that was typed for the whole period counts by its share of the days.
    """
    span, values = result.period.span, result.period.values
    if not any(unread(entry.months, span) for entry in values.values() if entry.months):
        return result
    all_series = list(series_of(result, today))
    kept = [series for series in all_series if series.amounts]
    read = list(takewhile(lambda part: all(part in s.amounts for s in kept), span.months()))
    if not (kept and read):
        return result
    cut, changed = Span(span.start, read[-1].end), {}
    for series in all_series:
        if series.entry != BLANK:
            changed[series.address] = _until(series.entry, cut, Decimal(cut.days) / span.days)
    return recalculated(result, replace(result.period, end=cut.end, values={**values, **changed}))


def _until(entry: Entry, cut: Span, share: Decimal) -> Entry:
    if entry.months:
        return Entry(months=tuple(m for m in entry.months if m.month <= f"{cut.end:%Y-%m}"))
    return scaled(entry, share)


def scaled(entry: Entry, share: Decimal) -> Entry:
    value, given = (n * share if isinstance(n, Decimal) else n for n in (entry.value, entry.given))
    return Entry(value, given=given if isinstance(given, Decimal) else None, unit=entry.unit)
