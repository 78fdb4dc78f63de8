"""Measuring equipment, and the days that its calibrations leave uncovered."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from msgspec import Struct

from ..language.dates import DAY, Span, day_name
from ..language.messages import gettext as _
from ..language.messages import gettext_noop
from ..language.numbers import show
from ..language.parameters import Number, Parameter, Percentage, Table
from ..language.ranges import Range
from ..language.text import is_printable

KINDS = {
    "meter": gettext_noop("Meter"),
    "weighbridge": gettext_noop("Weighbridge"),
    "laboratory": gettext_noop("Laboratory equipment"),
}
SOON_AFTER = 90 * DAY
MAX_INSTRUMENTS = MAX_CALIBRATIONS = 500

# Percentages, like every other: 0.2 is 0.2%. The limits refuse 20 typed for it.
accuracy = Number(
    key="accuracy",
    label=gettext_noop("Maximum permissible error"),
    unit="%",
    range=Range("0", "10", above_low=True),
)
error_found = Number(
    key="error_found", label=gettext_noop("Error found"), unit="%", range=Range("-50", "50")
)


class Calibration(Struct, frozen=True):
    day: date
    valid_until: date
    error_found: Decimal | None = None  # %
    certificate: str = ""
    has_file: bool | None = None  # the certificate itself; a project file does not say

    @property
    def in_words(self) -> str:
        days = {"day": day_name(self.day), "until": day_name(self.valid_until)}
        words = _("Calibrated on %(day)s, valid until %(until)s") % days
        if self.error_found is None:
            return words
        return words + _(", error found %s%%") % show(self.error_found)


class Instrument(Struct, frozen=True):
    name: str
    kind: str
    serial: str
    accuracy: Decimal  # %
    in_service_from: date
    in_service_until: date | None
    # `electricity`, `fuels.amount` for every row, or `fuels.amount:Lignite` for one.
    measures: tuple[str, ...]
    calibrations: tuple[Calibration, ...]

    @property
    def full_name(self) -> str:
        return f"{self.name} ({self.serial})"

    def calibrations_for(self, span: Span) -> tuple[Calibration, ...]:
        """Return the calibrations that cover part of `span`, and later ones that tell of it."""
        in_order = sorted(self.calibrations, key=lambda done: done.day)
        covering = [done for done in in_order if span.overlaps(Span(done.day, done.valid_until))]
        later = [done for done in in_order if done.day > span.end]
        ends_a_gap = later[:1] if any(gaps(self, span)) else []
        # A good result just before a bad one must not hide it.
        soon = (done for done in later if done.day - later[0].day <= SOON_AFTER)
        doubtful = filter(self.is_out_of_tolerance, soon)
        return tuple(dict.fromkeys((*covering, *ends_a_gap, *doubtful)))

    def is_out_of_tolerance(self, calibration: Calibration) -> bool:
        return calibration.error_found is not None and abs(calibration.error_found) > self.accuracy

    def has_result_after(self, gap: "Gap") -> bool:
        """Say if the late calibration that ended a gap says what error it found."""
        later = [done for done in self.calibrations if done.day > gap.span.end]
        return bool(later) and min(later, key=lambda done: done.day).error_found is not None

    def service_within(self, span: Span) -> Span | None:
        start = max(span.start, self.in_service_from)
        end = min(span.end, self.in_service_until or date.max)
        return Span(start, end) if start <= end else None

    def is_for(self, number: Number, row_name: str = "") -> bool:
        wanted = (target_of(number), f"{target_of(number)}:{row_name}".casefold())
        return any(
            measure.casefold() in wanted or measure.partition(":")[0] in number.stands_for
            for measure in self.measures
        )


def target_of(number: Number) -> str:
    return f"{number.table}.{number.key}" if number.table else number.key


def measurable(parameters: Mapping[str, Parameter]) -> dict[str, tuple[Number, str]]:
    """Return what an instrument can be linked to, with a label for each."""
    found = {}
    for parameter in parameters.values():
        is_table = isinstance(parameter, Table)
        for number in parameter.columns if isinstance(parameter, Table) else (parameter,):
            if isinstance(number, Number) and number.conservative_direction:
                label = f"{_(parameter.label)}: {_(number.label)}" if is_table else _(number.label)
                found[target_of(number)] = (number, label)
    return found


def is_target(measure: object, targets: Collection[str]) -> bool:
    """Say if an instrument can be linked to this: a value, a column, or a column in one row."""
    target, colon, row = measure.partition(":") if isinstance(measure, str) else ("", "", "")
    return target in targets and (not colon or ("." in target and is_printable(row)))


class Gap(NamedTuple):
    span: Span
    error: Decimal  # %
    instrument: str


def gaps(instrument: Instrument, span: Span) -> Iterator[Gap]:
    """Yield each run of days in service without a valid calibration, with the error to apply."""
    service = instrument.service_within(span)
    if service is None:
        return
    name, first_open = instrument.full_name, service.start
    for calibration in sorted(instrument.calibrations, key=lambda done: done.day):
        if first_open < calibration.day and first_open <= service.end:
            error = max(instrument.accuracy, abs(calibration.error_found or Decimal(0)))
            yield Gap(Span(first_open, min(calibration.day - DAY, service.end)), error, name)
        first_open = max(first_open, calibration.valid_until + DAY)
    if first_open <= service.end:
        yield Gap(Span(first_open, service.end), instrument.accuracy, name)


def combined_gaps(instruments: Iterable[Instrument], span: Span) -> list[Gap]:
    """Merge the gaps. On a day when several instruments have one, the largest error applies."""
    worst: dict[date, Gap] = {}
    found = (gap for instrument in instruments for gap in gaps(instrument, span))
    for gap in sorted(found, key=lambda gap: gap.error):
        worst.update(dict.fromkeys(gap.span.each_day(), gap))
    runs = ((gap, list(days)) for gap, days in groupby(span.each_day(), worst.get))
    return [gap._replace(span=Span(days[0], days[-1])) for gap, days in runs if gap]


uncertainty = Percentage(key="uncertainty", label="")
