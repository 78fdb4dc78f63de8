"""A project's stored rows, read once and turned into the calculation's inputs."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar, cast

from django.utils.translation import gettext as _

from apps.calculation.engine.inputs import (
    PERIOD_NOTES,
    PROJECT_DETAILS,
    CreditingInputs,
    CreditingKind,
    PeriodInputs,
    ProjectInputs,
)
from apps.calculation.records.tables import Records
from apps.common.errors import RefusedError
from apps.projects.models import CreditingPeriod, Project

from .models import Calibration, Instrument, MonitoringPeriod, Owner, RecordSet, Submittable
from .models.values import DESIGN, ESTIMATE
from .stored_entries import EntriesOf, StoredEntries

S = TypeVar("S", bound=Submittable)


class ProjectData:
    def __init__(self, project: Project | None = None) -> None:
        """Take the project in scope, read afresh, unless one is given."""
        self.project = project or Project.objects.get()
        self.methodology = self.project.methodology

    @cached_property
    def crediting_periods(self) -> list[CreditingPeriod]:
        return list(self.project.crediting_periods.all())

    @cached_property
    def periods(self) -> list[MonitoringPeriod]:
        periods = self.project.periods.select_related("snapshot")
        return list(periods.defer("snapshot__statement_json", "snapshot__project_file_gzip"))

    def current(self, submittable: S) -> S:
        """Return the same period or crediting period as it is stored now."""
        is_period = isinstance(submittable, MonitoringPeriod)
        stored = self.periods if is_period else self.crediting_periods
        for found in stored:
            if found == submittable:
                return cast(S, found)
        raise RefusedError("gone", _("Someone deleted this meanwhile."))

    def before(self, period: MonitoringPeriod) -> list[MonitoringPeriod]:
        return self.periods[: period.number - 1]

    def periods_of(self, crediting: CreditingPeriod) -> list[MonitoringPeriod]:
        return [period for period in self.periods if period.crediting_period_id == crediting.pk]

    def crediting_of(self, period: MonitoringPeriod) -> CreditingPeriod:
        return next(c for c in self.crediting_periods if c.pk == period.crediting_period_id)

    @cached_property
    def entries(self) -> StoredEntries:
        # A draft is compared with the period before it, so that one is needed as well.
        followed = pairwise(self.periods)
        later = [period.pk for period, after in followed if period.is_frozen and after.is_frozen]
        return StoredEntries(self.project.values.all(), later)

    @cached_property
    def record_sets(self) -> list[RecordSet]:
        return list(self.project.record_sets.defer("packed"))

    @cached_property
    def records(self) -> dict[tuple[int, str], Records[Any]]:
        return {(stored.period_id, stored.kind): stored.records for stored in self.record_sets}

    @cached_property
    def instruments(self) -> dict[Instrument, list[Calibration]]:
        instruments = {instrument.pk: instrument for instrument in self.project.instruments.all()}
        register = {instrument: list[Calibration]() for instrument in instruments.values()}
        for calibration in self.project.calibrations.select_related("evidence"):
            register[instruments[calibration.instrument_id]].append(calibration)
        return register

    @cached_property
    def inputs(self) -> ProjectInputs:
        project = self.project
        return ProjectInputs(
            name=project.name,
            methodology=self.methodology,
            host_country=project.host_country,
            fixed=self.entries[Owner()],
            crediting_periods=tuple(map(self._crediting_inputs, self.crediting_periods)),
            details={name: getattr(project, name) for name in PROJECT_DETAILS},
            scale=project.scale,
            instruments=tuple(meter.as_input(done) for meter, done in self.instruments.items()),
        )

    def _crediting_inputs(self, crediting: CreditingPeriod) -> CreditingInputs:
        return CreditingInputs(
            kind=CreditingKind(crediting.kind),
            start=crediting.start,
            years=crediting.years,
            fixed=self.entries[Owner(crediting_period_id=crediting.pk)],
            periods=tuple(map(self._period_inputs, self.periods_of(crediting))),
            design=self.entries[Owner(crediting.pk, part=DESIGN)],
            estimate=self.entries[Owner(crediting.pk, part=ESTIMATE)],
        )

    def _period_inputs(self, period: MonitoringPeriod) -> PeriodInputs:
        return PeriodInputs(
            start=period.start,
            end=period.end,
            values=EntriesOf(self.entries, Owner(period_id=period.pk)),
            notes={name: getattr(period, name) for name in PERIOD_NOTES},
            explanations=dict(sorted(period.explanations.items())),
            records={kind: found for (pk, kind), found in self.records.items() if pk == period.pk},
            edition=period.snapshot.figures.edition if period.snapshot else None,
        )

    def inputs_until(self, submittable: Submittable) -> ProjectInputs:
        """Return what a version holds: its own period or design, and the earlier ones."""
        if isinstance(submittable, CreditingPeriod):
            so_far = self.inputs.crediting_periods[: submittable.number]
            designs = (replace(c, periods=()) for c in so_far)
            return replace(self.inputs, crediting_periods=tuple(designs), instruments=())
        creditings = self.inputs.crediting_periods[: self.crediting_of(submittable).number]
        *earlier, own = (p for p in creditings[-1].periods if p.start <= submittable.start)
        own = replace(own, edition=self.inputs.edition_for(own).edition)
        last = replace(creditings[-1], periods=(*earlier, own))
        return replace(self.inputs, crediting_periods=(*creditings[:-1], last))
