"""A project's stored values, read once and turned into the calculation's inputs and results."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from msgspec import structs

from apps.calculation.analysis.causes import with_causes
from apps.calculation.engine.evaluation import PeriodResult, calculate_period, opening_balances
from apps.calculation.engine.figures import Balances, Figures
from apps.calculation.engine.inputs import (
    PERIOD_NOTES,
    PROJECT_DETAILS,
    CreditingInputs,
    CreditingKind,
    PeriodInputs,
    ProjectInputs,
)
from apps.calculation.language.catalogue import parameters_of
from apps.calculation.language.context import Context
from apps.calculation.language.entries import Address
from apps.calculation.records.tables import Records
from apps.calculation.schemes.credits.design.assessment import (
    Assessment,
    assess,
    build_design_statement,
)
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.schema import LINE_DIAGRAM, StatedFile, Statement
from apps.projects.locks import Lockable, lock_on
from apps.projects.models import CreditingPeriod, DesignStatus, Project

from .cited_files import CitedFiles
from .models import (
    Calibration,
    Citation,
    Instrument,
    MonitoringPeriod,
    Owner,
    RecordSet,
    Value,
)
from .models.values import DESIGN, ESTIMATE
from .record_edits import standing_edits
from .stored_entries import EntriesOf, StoredEntries


class Book:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.methodology = project.methodology
        self._results: dict[int, PeriodResult] = {}
        self._assessments: dict[int, Assessment] = {}
        self._statements: dict[int, Statement] = {}

    @cached_property
    def crediting_periods(self) -> list[CreditingPeriod]:
        return list(CreditingPeriod.objects.filter(project=self.project))

    @cached_property
    def periods(self) -> list[MonitoringPeriod]:
        periods = MonitoringPeriod.objects.filter(project=self.project).select_related("snapshot")
        return list(periods.defer("snapshot__statement_json", "snapshot__project_file_gzip"))

    def crediting_period(self, number: int) -> CreditingPeriod:
        if not 1 <= number <= len(self.crediting_periods):
            raise Http404
        return self.crediting_periods[number - 1]

    def period(self, number: int) -> MonitoringPeriod:
        if not 1 <= number <= len(self.periods):
            raise Http404
        return self.periods[number - 1]

    def periods_of(self, crediting: CreditingPeriod) -> list[MonitoringPeriod]:
        return [period for period in self.periods if period.crediting_period_id == crediting.pk]

    def crediting_of(self, period: MonitoringPeriod) -> CreditingPeriod:
        return next(c for c in self.crediting_periods if c.pk == period.crediting_period_id)

    def owner_of(self, key: str, period: MonitoringPeriod | CreditingPeriod) -> Owner:
        if key in parameters_of(self.methodology.fixed_for_project):
            return Owner()
        if isinstance(period, CreditingPeriod):
            part = DESIGN if key in parameters_of(self.methodology.design.sections) else ESTIMATE
            is_fixed = key in parameters_of(self.methodology.fixed_for_crediting)
            return Owner(period.pk, part="" if is_fixed else part)
        if key in parameters_of(self.methodology.fixed_for_crediting):
            return Owner(crediting_period_id=period.crediting_period_id)
        return Owner(period_id=period.pk)

    def holder_of(self, owner: Owner) -> Lockable:
        holders: list[Lockable] = [
            *(each for each in self.periods if each.pk == owner.period_id),
            *(each for each in self.crediting_periods if each.pk == owner.crediting_period_id),
        ]
        return holders[0] if holders else self.project

    def locked_keys(self, period: MonitoringPeriod) -> set[str]:
        """Return the fixed values that a submitted design locks."""
        fixed = (
            (self.project, self.methodology.fixed_for_project),
            (self.crediting_of(period), self.methodology.fixed_for_crediting),
        )
        return {
            key for holder, sections in fixed if lock_on(holder) for key in parameters_of(sections)
        }

    def label(self, owner: Owner, address: Address) -> str:
        """For the log: "Period 2 · Urea: Amount applied"."""
        whose = "" if owner == Owner() else str(self.holder_of(owner))
        catalogue = self.methodology.for_design if owner.part else self.methodology
        name = catalogue.name_of(address, Context(self.entries[owner]))
        return " · ".join(filter(None, (whose, owner.part, name)))

    @cached_property
    def entries(self) -> StoredEntries:
        # A draft is compared with the period before it, so that one is needed as well.
        followed = pairwise(self.periods)
        later = [each.pk for each, after in followed if each.is_frozen and after.is_frozen]
        return StoredEntries(Value.objects.filter(project=self.project), later)

    @cached_property
    def _record_sets(self) -> list[RecordSet]:
        return list(RecordSet.objects.filter(project=self.project).defer("packed"))

    @cached_property
    def records(self) -> dict[tuple[int, str], Records[Any]]:
        return {(each.period_id, each.kind): each.records for each in self._record_sets}

    @cached_property
    def instruments(self) -> dict[Instrument, list[Calibration]]:
        instruments = {each.pk: each for each in Instrument.objects.filter(project=self.project)}
        register: dict[Instrument, list[Calibration]] = {each: [] for each in instruments.values()}
        for each in Calibration.objects.filter(project=self.project).select_related("evidence"):
            register[instruments[each.instrument_id]].append(each)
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
            instruments=tuple(each.as_input(done) for each, done in self.instruments.items()),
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
            survey=self.records.get((period.pk, "survey")),
            deliveries=self.records.get((period.pk, "deliveries")),
            edition=period.snapshot.figures.edition if period.snapshot else None,
        )

    def inputs_until(self, period: MonitoringPeriod) -> ProjectInputs:
        """Return what a version of the period holds: it and the earlier ones, with editions."""
        creditings = self.inputs.crediting_periods[: self.crediting_of(period).number]
        *earlier, own = (each for each in creditings[-1].periods if each.start <= period.start)
        own = replace(own, edition=self.inputs.edition_for(own).edition)
        last = replace(creditings[-1], periods=(*earlier, own))
        return replace(self.inputs, crediting_periods=(*creditings[:-1], last))

    def brought_forward(self, period: MonitoringPeriod) -> Balances:
        balances = opening_balances(self.methodology)
        earlier = self.periods[: period.number - 1]
        frozen = [each.number for each in earlier if each.is_frozen]
        # In order and from the last frozen period, so that no calculation nests inside another.
        for each in earlier[max(frozen, default=1) - 1 :]:
            if not each.is_frozen and each.number not in self._results:
                self._results[each.number] = calculate_period(self.inputs, each.number, balances)
            balances = self.figures(each).carried_forward
        return balances

    def result(self, period: MonitoringPeriod) -> PeriodResult:
        """Calculated from today's values. For a frozen period, use `figures` or `statement`."""
        if period.number not in self._results:
            balances = self.brought_forward(period)
            self._results[period.number] = calculate_period(self.inputs, period.number, balances)
        return self._results[period.number]

    def result_without_a_period(self, crediting: CreditingPeriod) -> PeriodResult:
        """The fixed values alone, to check and show them before any monitoring."""
        empty = PeriodInputs(crediting.start, crediting.start, {})
        alone = replace(self.inputs.crediting_periods[crediting.number - 1], periods=(empty,))
        return calculate_period(replace(self.inputs, crediting_periods=(alone,)), 1, {})

    def figures(self, period: MonitoringPeriod) -> Figures:
        if not period.snapshot:
            return self.result(period).figures
        is_rejected = period.status == MonitoringPeriod.Status.REJECTED
        return period.snapshot.figures.without_credits() if is_rejected else period.snapshot.figures

    def statement(self, period: MonitoringPeriod) -> Statement:
        if period.snapshot:
            return period.snapshot.statement
        if period.number not in self._statements:
            stated = build_statement(self.result(period))
            edits = standing_edits([s for s in self._record_sets if s.period_id == period.pk])
            self._statements[period.number] = structs.replace(
                stated,
                evidence=self._evidence(period, stated),
                records={
                    kind: structs.replace(records, edited=len(edits.get(kind, ())))
                    for kind, records in stated.records.items()
                },
                has_validated_design=self.crediting_of(period).design_status
                == DesignStatus.VALIDATED,
            )
        return self._statements[period.number]

    def explained_statement(self, period: MonitoringPeriod) -> Statement:
        """With the causes of the change from the period before, which take time to find."""
        if period.is_frozen or period.number == 1:
            return self.statement(period)
        return with_causes(self.statement(period), self.statement(self.period(period.number - 1)))

    def assessment(self, crediting: CreditingPeriod) -> Assessment:
        if crediting.number not in self._assessments:
            self._assessments[crediting.number] = assess(self.inputs, crediting.number)
        return self._assessments[crediting.number]

    def design_statement(self, crediting: CreditingPeriod) -> Statement:
        """From today's values, whether or not a version of the design is frozen."""
        assessment = self.assessment(crediting)
        files = CitedFiles(Citation.of(crediting), assessment.result)
        return structs.replace(build_design_statement(assessment), evidence=files.stated())

    def _evidence(self, period: MonitoringPeriod, stated: Statement) -> tuple[StatedFile, ...]:
        files = CitedFiles(Citation.of(period), self.result(period))
        if period.diagram:
            files.add(period.diagram, _("Line diagram"), LINE_DIAGRAM)
        serving = [
            each for each in self.instruments if each.as_input([]).service_within(period.span)
        ]
        for instrument, (address, stated_one) in zip(
            serving, stated.named_instruments().items(), strict=True
        ):
            bearing = {calibration.day for calibration in stated_one.instrument.calibrations}
            for done in self.instruments[instrument]:
                if done.evidence and done.day in bearing:
                    files.add(done.evidence, _("Calibration of %s") % instrument, address)
        return files.stated()
