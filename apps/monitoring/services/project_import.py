from django.db import transaction
from msgspec import structs

from apps.accounts.models import User
from apps.audit import log
from apps.calculation.engine.inputs import PeriodInputs, ProjectInputs
from apps.calculation.engine.instruments import Instrument as InstrumentInputs
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.projects.services import create_project

from ..data import ProjectData
from ..models import Calibration, Instrument, MonitoringPeriod, Owner
from ..models.values import DESIGN, ESTIMATE
from .periods import add_crediting_period
from .records import store_records
from .values import store


@transaction.atomic
def import_project(*, user: User, inputs: ProjectInputs) -> Member:
    """Make a new project whose periods are drafts: a file cannot vouch for a verification."""
    first, *renewals = inputs.crediting_periods
    member = create_project(
        user=user,
        kind=first.kind,
        start=first.start,
        years=first.years,
        name=inputs.name,
        methodology_key=inputs.methodology.key,
        host_country=inputs.host_country,
        details={**inputs.details, "scale": inputs.scale},
    )
    with write_access(member, Permission.MANAGE):
        for later in renewals:
            add_crediting_period(by=member, kind=later.kind, start=later.start, years=later.years)
        data = ProjectData(member.project)
        creditings = {stored.start: stored for stored in data.crediting_periods}
        for number, (crediting, given) in enumerate(inputs.periods(), 1):
            period = MonitoringPeriod(
                project=member.project,
                crediting_period=creditings[crediting.start],
                number=number,
                start=given.start,
                end=given.end,
                explanations=dict(given.explanations),
                **given.notes,
            )
            log.save(user, period)
        store(member, data, Owner(), inputs.fixed)
        for crediting in inputs.crediting_periods:
            parts = {"": crediting.fixed, DESIGN: crediting.design, ESTIMATE: crediting.estimate}
            for part, entries in parts.items():
                owner = Owner(creditings[crediting.start].pk, part=part)
                store(member, data, owner, entries)
        for period, (_crediting, given) in zip(data.periods, inputs.periods(), strict=True):
            _fill(member, data, period, given)
        for instrument in inputs.instruments:
            _register(member, instrument)
    return member


def _fill(by: Member, data: ProjectData, period: MonitoringPeriod, given: PeriodInputs) -> None:
    store(by, data, Owner(period_id=period.pk), given.values)
    for kind, records in given.records.items():
        store_records(by, period, kind, records, "From a project file")


def _register(by: Member, given: InstrumentInputs) -> None:
    fields = {**structs.asdict(given), "measures": list(given.measures)}
    del fields["calibrations"]
    instrument = log.save(by.user, Instrument(project=by.project, **fields))
    for calibration in given.calibrations:
        fields = structs.asdict(calibration)
        del fields["has_file"]
        log.save(by.user, Calibration(project=by.project, instrument=instrument, **fields))
