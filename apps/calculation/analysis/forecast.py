"""What a period that is under way will come to. It is worked out on request and never stored."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from decimal import Decimal, localcontext
from typing import NamedTuple

from ..engine.evaluation import PeriodResult
from ..engine.figures import Figures
from ..engine.inputs import setting_of
from ..engine.scheme import Headline
from ..language.checks import Check, Level
from ..language.dates import Span
from ..language.entries import BLANK, Address, Entries, Entry, Month, counterpart
from ..language.messages import gettext as _
from ..language.messages import gettext_noop
from ..language.months import month_key
from ..language.numbers import ARITHMETIC
from ..language.parameters import Number
from ..records.deliveries import DELIVERIES
from .year import Amounts, Series, recalculated, scaled, series_of

_BY_SEASON = gettext_noop("The other months follow last year's, at this year's pace")
_BY_AVERAGE = gettext_noop("The other months run at the daily average so far")
_AS_TYPED = gettext_noop("The typed total holds for the whole period")
_AS_BEFORE = gettext_noop("Not entered yet, so taken from the last period")
_AS_ESTIMATED = gettext_noop("Not entered yet, so taken from the estimate")
_CAUTIOUS = gettext_noop("Needed at this pace and not known, so taken at its worst")
_CORRECTED = gettext_noop("Corrected for days without a calibration, also those to come")
_MAX_ROUNDS = 5  # a borrowed value can call for another


class Forecast(NamedTuple):
    result: PeriodResult
    assumptions: dict[str, list[str]]  # each with the names of the values that rest on it
    before: Figures | None = None  # of the last period

    @property
    def amount(self) -> Decimal | None:
        return self.result.project.methodology.scheme.result.of(self.result.figures)

    @property
    def certified(self) -> Decimal | None:
        return self.result.project.methodology.scheme.certified.of(self.result.figures)

    @property
    def parts(self) -> list[tuple[Headline, Decimal | None]]:
        parts = self.result.project.methodology.scheme.parts
        return [(headline, headline.of(self.result.figures)) for headline in parts]

    @property
    def failures(self) -> list[Check]:
        return self.result.at(Level.NOT_APPLICABLE)

    @property
    def paces(self) -> list[tuple[str, Decimal, Decimal]]:
        """What to compare its result with, for as many days, and the percentage that it makes."""
        figures, headline = self.result.figures, self.result.project.methodology.scheme.result
        others = {_("the estimate"): getattr(figures, "ex_ante", None)}
        previous = setting_of(self.result.context).previous
        if previous and self.before and (total := headline.of(self.before)):
            share = _share(self.result.period.span, setting_of(previous).span.days)
            others = {_("the last period"): total * share} | others
        own = self.amount
        return [
            (name, other, own * 100 / other)
            for name, other in others.items()
            if own is not None and other and other > 0
        ]

    @property
    def lacking(self) -> list[str]:
        name_of, context = self.result.project.methodology.name_of, self.result.context
        return list(dict.fromkeys(name_of(c.address, context) for c in self.result.problems))


def forecast(result: PeriodResult, estimate: Entries, today: date) -> Forecast | None:
    """Return None unless some amount has been read for a part of the period only."""
    with localcontext(ARITHMETIC):
        return _Forecaster(result, estimate).run(list(series_of(result, today)))


class _Forecaster:
    def __init__(self, result: PeriodResult, estimate: Entries) -> None:
        self.result, self.span = result, result.period.span
        self.values = dict(result.period.values)
        self.assumed: defaultdict[str, list[Address]] = defaultdict(list)
        previous = setting_of(result.context).previous
        self.lenders = [(_AS_ESTIMATED, estimate, 365)]
        if previous:
            self.lenders.insert(0, (_AS_BEFORE, previous.entries, setting_of(previous).span.days))

    def run(self, all_series: list[Series]) -> Forecast | None:
        period, months = self.result.period, len(self.span.months())
        for series in all_series:
            is_closed = series.delivered and period.end < series.today
            if 0 < len(series.amounts) < months and not is_closed:
                self._extend(series)
                period = period.with_records(DELIVERIES, None) if series.delivered else period
            elif series.entry.months and not series.amounts:
                self.values[series.address] = replace(series.entry, months=())
            elif series.entry.given is not None and not series.amounts:
                self.assumed[_AS_TYPED].append(series.address)
        if not self.assumed.keys() & {_BY_SEASON, _BY_AVERAGE}:
            return None
        for _round in range(_MAX_ROUNDS):
            result = recalculated(self.result, replace(period, values=dict(self.values)))
            lent = [self._borrow(check.address) for check in result.at(Level.MISSING)]
            if not any(lent):
                break
        self.assumed[_CORRECTED] = [at for at, how in result.derivations.items() if how.corrected]
        name_of, context = result.project.methodology.name_of, result.context
        named = {
            _(assumption): [name_of(address, context) for address in addresses]
            for assumption, addresses in self.assumed.items()
            if addresses
        }
        return Forecast(result, named)

    def _extend(self, series: Series) -> None:
        amounts = self._expected(series) | series.amounts
        months = (Month(month_key(part), series.unit, amount) for part, amount in amounts.items())
        self.values[series.address] = Entry(months=tuple(months))
        self.assumed[_BY_SEASON if series.season else _BY_AVERAGE].append(series.address)

    def _expected(self, series: Series) -> Amounts:
        to_date = sum(series.amounts.values(), Decimal(0))
        if series.season:
            pace = to_date / series.last_year if series.last_year else 1
            return {part: amount * pace for part, amount in series.season.items()}
        days = sum(part.days for part in series.amounts)
        return {part: to_date * part.days / days for part in self.span.months()}

    def _borrow(self, address: Address) -> bool:
        """Fill an empty value, or an empty table, from the first source that has it."""
        monitored = self.result.project.methodology.monitored_parameters
        if address.key not in monitored or self.values.get(address, BLANK).given is not None:
            return False
        for assumption, entries, days in self.lenders:
            source = counterpart(address, self.values, entries)
            lent = {address: entries.get(source, BLANK)} if source else {}
            if not address.row and not any(at.key == address.key and at.row for at in self.values):
                lent |= {at: entry for at, entry in entries.items() if at.key == address.key}
            lent = {at: entry for at, entry in lent.items() if entry.value is not None}
            if lent:
                self.values |= {at: self._lent(at, entry, days) for at, entry in lent.items()}
                self.assumed[assumption].append(address)
                return True
        parameter = self.result.project.methodology.parameter_at(address)
        if isinstance(parameter, Number) and parameter.stand_in is not None:
            self.values[address] = Entry(parameter.stand_in)
            self.assumed[_CAUTIOUS].append(address)
            return True
        return False

    def _lent(self, address: Address, entry: Entry, days: int) -> Entry:
        parameter = self.result.project.methodology.parameter_at(address)
        value = entry.value if entry.measured is None else entry.measured
        is_cumulative = isinstance(parameter, Number) and parameter.is_cumulative
        return scaled(Entry(value), _share(self.span, days)) if is_cumulative else Entry(value)


def _share(span: Span, days: int) -> Decimal:
    """A year counts as a year, with or without a leap day."""
    return Decimal(1) if span.is_one_year and days >= 365 else Decimal(span.days) / days
