from collections.abc import Mapping
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.engine.instruments import MAX_CALIBRATIONS, MAX_INSTRUMENTS, gaps
from apps.projects.access import write_access
from apps.projects.edits import Edit, apply_edits
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..book import Book
from ..models import Calibration, Instrument
from .evidence import keep_file


def add_instrument(*, by: Member, **fields: Any) -> Instrument:
    with write_access(by, Permission.ENTER_DATA):
        same = {name: fields[name] for name in ("name", "serial", "in_service_from")}
        if Instrument.objects.filter(**same).exists():
            raise ValidationError(_("This instrument is in the register already."))
        if Instrument.objects.count() >= MAX_INSTRUMENTS:
            raise ValidationError(_("The register holds at most %d.") % MAX_INSTRUMENTS)
        return log.save(by.user, Instrument(project=by.project, **fields))


def edit_instrument(*, by: Member, instrument: Instrument, edits: Mapping[str, Edit]) -> None:
    with write_access(by, Permission.ENTER_DATA):
        apply_edits(by.user, instrument, edits)


def add_calibration(
    *, by: Member, instrument: Instrument, file: "File[Any] | None" = None, **fields: Any
) -> Calibration:
    with write_access(by, Permission.ENTER_DATA):
        recorded = Calibration.objects.filter(instrument=instrument)
        _require_new_day(recorded, fields["day"])
        if recorded.count() >= MAX_CALIBRATIONS:
            raise ValidationError(_("The register holds at most %d.") % MAX_CALIBRATIONS)
        evidence = keep_file(by=by, file=file) if file else None
        calibration = Calibration(
            project=by.project, instrument=instrument, evidence=evidence, **fields
        )
        return log.save(by.user, calibration)


def edit_calibration(
    *, by: Member, calibration: Calibration, file: "File[Any] | None" = None, **fields: Any
) -> None:
    """Correct it, or add its result or its certificate. Without a file, the one there stays."""
    with write_access(by, Permission.ENTER_DATA):
        stored = Calibration.objects.filter(pk=calibration.pk).first()
        if stored is None:
            raise ValidationError(_("Someone deleted this calibration meanwhile."))
        _require_new_day(
            Calibration.objects.filter(instrument=stored.instrument_id).exclude(pk=stored.pk),
            fields["day"],
        )
        for name, value in fields.items():
            setattr(stored, name, value)
        stored.evidence = keep_file(by=by, file=file) if file else stored.evidence
        log.save(by.user, stored)


def _require_new_day(others: QuerySet[Calibration], day: date) -> None:
    if others.filter(day=day).exists():
        raise ValidationError({"day": _("A calibration on this day is recorded already.")})


def remove(*, by: Member, row: Instrument | Calibration) -> None:
    """Delete it. Submitted versions keep their own copy, and the next one lists the change."""
    with write_access(by, Permission.ENTER_DATA):
        if isinstance(row, Instrument) and (reason := reason_to_keep(Book(by.project), row)):
            raise ValidationError(reason)
        log.delete(by.user, *type(row).objects.filter(pk=row.pk))


def reason_to_keep(book: Book, instrument: Instrument) -> str:
    """Say which period depends on the instrument, or nothing if none does."""
    for stored in (each for each in book.instruments if each == instrument):
        registered = stored.as_input(book.instruments[stored])
        for period in (each for each in book.periods if registered.service_within(each.span)):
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
