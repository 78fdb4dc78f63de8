"""Warnings on the register of instruments, where a calibration is worth less than it says."""

from collections.abc import Iterator
from datetime import date

from ...language.catalogue import parameters_of, slots
from ...language.checks import Check
from ...language.context import Context
from ...language.dates import DAY, day_name, end_of_years
from ...language.entries import Address, row_names
from ...language.messages import gettext as _
from ...language.numbers import show
from ...language.parameters import Number
from ..inputs import setting_of
from ..instruments import Calibration, Instrument, gaps, target_of

LONGEST_VALIDITY = 3  # years; our own judgement


def check_calibrations(context: Context) -> Iterator[Check]:
    span = setting_of(context).span
    for instrument in setting_of(context).project.serving(span):
        if (address := _first_value(instrument, context)) is None:
            yield from _check_idle(instrument, context)
            continue
        first_day = max(span.start, instrument.in_service_from)
        for calibration in instrument.calibrations_for(span):
            yield from _check_calibration(instrument, calibration, address, first_day)
        for gap in gaps(instrument, span):
            if not instrument.has_result_after(gap):
                message = _(
                    "No later calibration says what error %(instrument)s had %(days)s. Record "
                    "one, or the verifier has to accept this as a deviation."
                ) % {"instrument": instrument.full_name, "days": gap.span.in_words}
                yield Check.warning(
                    "no-late-result", address, message, *gap.span, instrument.serial
                )


def _check_idle(instrument: Instrument, context: Context) -> Iterator[Check]:
    """Giving an amount in another way must not quietly free it from its instrument."""
    setting = setting_of(context)
    if not any(gaps(instrument, setting.span)):
        return
    target, _colon, name = next(iter(instrument.measures), "").partition(":")
    key = target.partition(".")[0]
    names = map(str.casefold, row_names(context.entries, key).values())
    if name and name.casefold() not in names:
        return  # the correction warns of a row that is not there
    # It is said at a value of the same section, since its own may be out of sight.
    own = (section for section in setting.methodology.monitored if key in parameters_of([section]))
    given = (p for p in parameters_of(own).values() if p.is_given(context) and p.may_apply(context))
    if shown := next(given, None):
        message = _(
            "%s lacks a calibration, but what it measures is not given here, so nothing is "
            "corrected. If that is given in another way, link the instrument to that value."
        )
        message %= instrument.full_name
        yield Check.warning("corrects-nothing", shown.address(context), message, instrument.serial)


def _first_value(instrument: Instrument, context: Context) -> Address | None:
    """Find where to say something of an instrument: at the first value in use that it measures."""
    monitored = setting_of(context).methodology.monitored_parameters
    for number, here in slots(monitored.values(), context):
        if not (isinstance(number, Number) and number.conservative_direction):
            continue
        name = str(here.entry(Address(number.table, here.row, "name")).value or "")
        if instrument.is_for(number, name) and number.is_given(here) and number.may_apply(here):
            return number.address(here)
    return None


def _check_calibration(
    instrument: Instrument, calibration: Calibration, address: Address, first_day: date
) -> Iterator[Check]:
    def warning(code: str, message: str, *numbers: object) -> Check:
        values = {
            "instrument": instrument.full_name,
            "day": day_name(calibration.day),
            "until": day_name(calibration.valid_until),
            "found": show(calibration.error_found or 0),
            "permitted": show(instrument.accuracy),
            "years": LONGEST_VALIDITY,
        }
        numbers = (calibration.day, *numbers, instrument.serial)
        return Check.warning(code, address, message % values, *numbers)

    if calibration.valid_until > end_of_years(calibration.day, LONGEST_VALIDITY) + DAY:
        message = _(
            "The calibration of %(instrument)s on %(day)s is said to hold until %(until)s, "
            "which is over %(years)d years."
        )
        yield warning("long-validity", message, calibration.valid_until)
    if calibration.has_file is False or not (calibration.has_file or calibration.certificate):
        message = _("The calibration of %(instrument)s on %(day)s has no certificate on file.")
        message += " " + _("Add it under Instruments.")
        yield warning("no-certificate", message)
    if instrument.is_out_of_tolerance(calibration):
        message = _(
            "On %(day)s, %(instrument)s was found to be off by %(found)s%%, where %(permitted)s%% "
            "is permissible."
        )
        if calibration.day > first_day:
            message += " " + _("What it measured before that day is in doubt.")
        else:
            message += " " + _("This period relies on that calibration: was it adjusted then?")
        yield warning("error-found", message, calibration.error_found, instrument.accuracy)


def has_meter(number: Number, context: Context) -> bool:
    setting = setting_of(context)
    return any(
        target_of(number) in meter.measures for meter in setting.project.serving(setting.span)
    )
