"""The project file's optional `instruments`."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import TypeVar

from msgspec import structs

from ..engine.instruments import (
    KINDS,
    MAX_CALIBRATIONS,
    MAX_INSTRUMENTS,
    Calibration,
    Instrument,
    accuracy,
    error_found,
    is_target,
    measurable,
)
from ..engine.methodology import Methodology
from ..language.dates import read_iso_day
from ..language.messages import gettext as _
from ..language.numbers import BadValueError
from ..language.parameters import Number
from ..language.text import clean_name
from .problems import Problems
from .syntax import listed, members, one_of, scalar
from .values import read_quantity

T = TypeVar("T")
_CALIBRATION = ("day", "valid_until", "error_found", "certificate")


def write_instrument(instrument: Instrument) -> dict[str, object]:
    done = instrument.calibrations
    calibrations = [{name: getattr(one, name) for name in _CALIBRATION} for one in done]
    return {**structs.asdict(instrument), "calibrations": calibrations}


def read_instruments(
    raw: object, methodology: Methodology, problems: Problems
) -> tuple[Instrument, ...]:
    targets = measurable(methodology.monitored_parameters)
    instruments = []
    for position, item in enumerate(listed(raw, MAX_INSTRUMENTS, problems, "", "instruments"), 1):
        if instrument := _instrument(item, targets, problems, _("instrument %d") % position):
            instruments.append(instrument)
    return tuple(instruments)


class _Fields:
    def __init__(self, raw: object, known: tuple[str, ...], problems: Problems, place: str) -> None:
        self.found = members(raw, known, problems, place) or {}
        self.problems, self.place = problems, place

    def get(self, key: str, read: Callable[[str], T], *, required: bool = True) -> T | None:
        try:
            if text := scalar(self.found.get(key)):
                return read(text)
            if required:
                raise BadValueError(_("Missing. A value is needed here."))
        except BadValueError as error:
            self.problems.add(self.place, key, str(error))
        return None


def _percentage(number: Number) -> Callable[[str], Decimal | None]:
    return lambda text: read_quantity(number, text).given


def _kind(text: str) -> str:
    if text.lower() not in KINDS:
        raise BadValueError(one_of(text, KINDS))
    return text.lower()


def _instrument(
    raw: object, targets: Mapping[str, object], problems: Problems, place: str
) -> Instrument | None:
    fields = _Fields(raw, Instrument.__struct_fields__, problems, place)
    name, serial = fields.get("name", clean_name), fields.get("serial", clean_name)
    kind, error = fields.get("kind", _kind), fields.get("accuracy", _percentage(accuracy))
    start = fields.get("in_service_from", read_iso_day)
    end = fields.get("in_service_until", read_iso_day, required=False)
    if start and end and end < start:
        problems.add(place, "in_service_until", _("Cannot be before the first day in service."))
    measures = []
    linked = fields.found.get("measures")
    for measure in listed(linked, MAX_INSTRUMENTS, problems, place, "measures"):
        if not is_target(measure, targets):
            problems.add(place, "measures", one_of(measure, targets))
        else:
            measures.append(str(measure))
    raw = fields.found.get("calibrations", [])
    given = listed(raw, MAX_CALIBRATIONS, problems, place, "calibrations")
    calibrations = [
        _calibration(item, problems, f"{place}, " + _("calibration %d") % position)
        for position, item in enumerate(given, 1)
    ]
    if not (name and serial and kind and error and start):
        return None
    done = tuple(filter(None, calibrations))
    return Instrument(name, kind, serial, error, start, end, tuple(measures), done)


def _calibration(raw: object, problems: Problems, place: str) -> Calibration | None:
    fields = _Fields(raw, _CALIBRATION, problems, place)
    day, until = fields.get("day", read_iso_day), fields.get("valid_until", read_iso_day)
    found = fields.get("error_found", _percentage(error_found), required=False)
    certificate = fields.get("certificate", clean_name, required=False)
    if day and until and until < day:
        problems.add(place, "valid_until", _("Cannot be before the day of the calibration."))
    return Calibration(day, until, found, certificate or "") if day and until else None
