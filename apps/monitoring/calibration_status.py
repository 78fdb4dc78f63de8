from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Max, Q
from django.utils import timezone

from .models import Calibration, Instrument

NOTICE = timedelta(days=60)


class Due(NamedTuple):
    instrument: Instrument
    valid_until: date | None
    has_run_out: bool


def calibrations_due() -> list[Due]:
    """List the instruments in service whose calibration runs out soon, or has."""
    today = timezone.localdate()
    latest = Calibration.objects.order_by().values_list("instrument").annotate(Max("valid_until"))
    valid_until: dict[int, date] = dict(latest)
    serving = Instrument.objects.filter(Q(in_service_until=None) | Q(in_service_until__gte=today))
    due = []
    for instrument in serving.select_related("project"):
        until = valid_until.get(instrument.pk)
        if until is None or until < min(today + NOTICE, instrument.in_service_until or date.max):
            due.append(Due(instrument, until, until is None or until < today))
    return due
