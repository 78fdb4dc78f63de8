"""A project's results and statements, each calculated once. A frozen period gives its own."""

from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec import structs

from apps.calculation.analysis.causes import with_causes
from apps.calculation.analysis.forecast import Forecast, forecast
from apps.calculation.analysis.year import as_of
from apps.calculation.engine.evaluation import PeriodResult, calculate_period, opening_balances
from apps.calculation.engine.figures import Balances, Figures
from apps.calculation.engine.inputs import PeriodInputs
from apps.calculation.language.entries import Entries
from apps.calculation.schemes.credits.design import assessment as design
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.schema import LINE_DIAGRAM, StatedFile, Statement
from apps.projects.models import CreditingPeriod, DesignStatus

from .cited_files import CitedFiles
from .data import ProjectData
from .models import Citation, MonitoringPeriod
from .record_edits import standing_edits


class ProjectResults:
    def __init__(self, data: ProjectData) -> None:
        self.data, self.methodology = data, data.methodology
        self.today = timezone.localdate()
        self._results: dict[int, PeriodResult] = {}
        self._assessments: dict[int, design.Assessment] = {}
        self._statements: dict[int, Statement] = {}

    def brought_forward(self, period: MonitoringPeriod) -> Balances:
        balances = opening_balances(self.methodology)
        earlier = self.data.before(period)
        frozen = [before.number for before in earlier if before.is_frozen]
        # In order and from the last frozen period, so that no calculation nests inside another.
        for before in earlier[max(frozen, default=1) - 1 :]:
            if not before.is_frozen and before.number not in self._results:
                self._calculate(before, balances)
            balances = self.figures(before).carried_forward
        return balances

    def result(self, period: MonitoringPeriod) -> PeriodResult:
        """Calculate from today's values. For a frozen period, use `figures` or `statement`."""
        if period.number not in self._results:
            self._calculate(period, self.brought_forward(period))
        return self._results[period.number]

    def _calculate(self, period: MonitoringPeriod, balances: Balances) -> None:
        result = calculate_period(self.data.inputs, period.number, balances)
        self._results[period.number] = as_of(result, self.today)

    def estimate(self, period: MonitoringPeriod) -> Entries:
        """Return the values that the design expects of a year, if it has any."""
        crediting = self.data.crediting_of(period)
        if not self.data.inputs.crediting_periods[crediting.number - 1].estimate:
            return {}
        return self.assessment(crediting).result.context.entries

    def forecast(self, period: MonitoringPeriod) -> Forecast | None:
        """Return the forecast of a period that is partly read, with what to compare it to."""
        if period.is_frozen:
            return None
        expected = forecast(self.result(period), self.estimate(period), self.today)
        if expected and period.number > 1:
            return expected._replace(before=self.figures(self.data.before(period)[-1]))
        return expected

    def result_without_a_period(self, crediting: CreditingPeriod) -> PeriodResult:
        """Calculate the fixed values alone, to check and show them before any monitoring."""
        empty = PeriodInputs(crediting.start, crediting.start, {})
        alone = replace(self.data.inputs.crediting_periods[crediting.number - 1], periods=(empty,))
        return calculate_period(replace(self.data.inputs, crediting_periods=(alone,)), 1, {})

    def figures(self, period: MonitoringPeriod) -> Figures:
        if not period.snapshot:
            return self.result(period).figures
        figures = period.snapshot.figures
        return self.methodology.scheme.settled(figures, is_rejected=period.is_rejected)

    def statement(self, period: MonitoringPeriod) -> Statement:
        if period.snapshot:
            return period.snapshot.statement
        if period.number not in self._statements:
            stated = build_statement(self.result(period))
            edits = standing_edits([s for s in self.data.record_sets if s.period_id == period.pk])
            self._statements[period.number] = structs.replace(
                stated,
                evidence=self._evidence(period, stated),
                records={
                    kind: structs.replace(records, edited=len(edits.get(kind, ())))
                    for kind, records in stated.records.items()
                },
                has_validated_design=self.data.crediting_of(period).design_status
                == DesignStatus.VALIDATED,
            )
        return self._statements[period.number]

    def explained_statement(self, period: MonitoringPeriod) -> Statement:
        """Add the causes of the change from the period before, which take time to find."""
        if period.is_frozen or period.number == 1:
            return self.statement(period)
        previous = self.statement(self.data.before(period)[-1])
        return with_causes(self.statement(period), previous, self.methodology)

    def assessment(self, crediting: CreditingPeriod) -> design.Assessment:
        if crediting.number not in self._assessments:
            self._assessments[crediting.number] = design.assess(self.data.inputs, crediting.number)
        return self._assessments[crediting.number]

    def design_statement(self, crediting: CreditingPeriod) -> Statement:
        """State the design from today's values, whether or not a version of it is frozen."""
        assessment = self.assessment(crediting)
        files = CitedFiles(Citation.of(crediting), assessment.result)
        return structs.replace(design.build_design_statement(assessment), evidence=files.stated())

    def _evidence(self, period: MonitoringPeriod, stated: Statement) -> tuple[StatedFile, ...]:
        files = CitedFiles(Citation.of(period), self.result(period))
        if period.diagram:
            files.add(period.diagram, _("Line diagram"), LINE_DIAGRAM)
        register = self.data.instruments
        serving = [meter for meter in register if meter.as_input([]).service_within(period.span)]
        named = stated.named_instruments().items()
        for instrument, (address, stated_one) in zip(serving, named, strict=True):
            bearing = {calibration.day for calibration in stated_one.instrument.calibrations}
            for done in self.data.instruments[instrument]:
                if done.evidence and done.day in bearing:
                    files.add(done.evidence, _("Calibration of %s") % instrument, address)
        return files.stated()
