from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any, TypedDict, Unpack

from django.core.files import File
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.engine.instruments import MAX_CALIBRATIONS, MAX_INSTRUMENTS, gaps
from apps.calculation.language.dates import DAY
from apps.common.errors import RefusedError
from apps.common.stale import Edit
from apps.projects.access import write_access
from apps.projects.edits import apply_edits
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..data import ProjectData
from ..models import Calibration, Instrument
from .evidence import keep_file


class InstrumentFields(TypedDict):
    name: str
    kind: str
    serial: str
    accuracy: Decimal
    in_service_from: date
    in_service_until: date | None
    measures: list[str]


class CalibrationFields(TypedDict):
    day: date
    valid_until: date
    error_found: Decimal | None
    certificate: str


def add_instrument(*, by: Member, **fields: Unpack[InstrumentFields]) -> Instrument:
    with write_access(by, Permission.ENTER_DATA):
        same = Instrument.objects.filter(name=fields["name"], serial=fields["serial"])
        if same.filter(in_service_from=fields["in_service_from"]).exists():
            raise RefusedError("duplicate", _("This instrument is in the register already."))
        if Instrument.objects.count() >= MAX_INSTRUMENTS:
            raise RefusedError("too_many", _("The register holds at most %d.") % MAX_INSTRUMENTS)
        return log.save(by.user, Instrument(project=by.project, **fields))


def edit_instrument(*, by: Member, instrument: Instrument, edits: Mapping[str, Edit]) -> None:
    with write_access(by, Permission.ENTER_DATA):
        apply_edits(by.user, instrument, edits, InstrumentFields.__annotations__)


def add_calibration(
    *,
    by: Member,
    instrument: Instrument,
    file: "File[Any] | None" = None,
    **fields: Unpack[CalibrationFields],
) -> Calibration:
    with write_access(by, Permission.ENTER_DATA):
        recorded = instrument.calibrations.all()
        _require_new_day(recorded, fields["day"])
        if recorded.count() >= MAX_CALIBRATIONS:
            raise RefusedError("too_many", _("The register holds at most %d.") % MAX_CALIBRATIONS)
        evidence = keep_file(by=by, file=file) if file else None
        calibration = Calibration(
            project=by.project, instrument=instrument, evidence=evidence, **fields
        )
        return log.save(by.user, calibration)


def edit_calibration(
    *,
    by: Member,
    calibration: Calibration,
    file: "File[Any] | None" = None,
    **fields: Unpack[CalibrationFields],
) -> None:
    """Correct or complete a calibration. Without a file, the certificate that it has stays."""
    with write_access(by, Permission.ENTER_DATA):
        stored = Calibration.objects.filter(pk=calibration.pk).first()
        if stored is None:
            raise RefusedError("gone", _("Someone deleted this calibration meanwhile."))
        _require_new_day(stored.instrument.calibrations.exclude(pk=stored.pk), fields["day"])
        for name, value in fields.items():
            setattr(stored, name, value)
        stored.evidence = keep_file(by=by, file=file) if file else stored.evidence
        log.save(by.user, stored)


def _require_new_day(others: QuerySet[Calibration], day: date) -> None:
    if day > timezone.localdate() + DAY:
        raise RefusedError("in_future", _("Record a calibration once it has been done."), "day")
    if others.filter(day=day).exists():
        raise RefusedError("duplicate", _("A calibration on this day is recorded already."), "day")


def remove(*, by: Member, row: Instrument | Calibration) -> None:
    """Delete an instrument or a calibration. Submitted versions keep their own copy."""
    with write_access(by, Permission.ENTER_DATA):
        if type(row) not in (Instrument, Calibration):
            raise RefusedError("invalid", _("This is not in the register."), "row")
        if isinstance(row, Instrument) and (reason := reason_to_keep(ProjectData(by.project), row)):
            raise RefusedError("in_use", reason)
        log.delete(by.user, *type(row).objects.filter(pk=row.pk))


def reason_to_keep(data: ProjectData, instrument: Instrument) -> str:
    """Say which period depends on the instrument, or nothing if none does."""
    for stored in (listed for listed in data.instruments if listed == instrument):
        registered = stored.as_input(data.instruments[stored])
        for period in (served for served in data.periods if registered.service_within(served.span)):
            if any(gaps(registered, period.span)):
                reason = _(
                    "%s is corrected for the days on which this instrument was uncalibrated."
                )
            elif period.is_frozen:
                reason = _("%s was submitted with this instrument.")
            else:
                continue
            remedy = _(
                "If it was replaced, give its last day in service. If it was entered wrongly, edit "
                "it; the verifier sees that change."
            )
            return f"{reason % period} {remedy}"
    return ""
