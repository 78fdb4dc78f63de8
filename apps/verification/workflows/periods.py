from collections.abc import Iterator
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.audit import log
from apps.calculation.language.dates import DAY, day_name
from apps.calculation.language.numbers import show_briefly
from apps.calculation.schemes.credits.estimate import exceeds_estimate
from apps.calculation.statement.schema import Statement
from apps.monitoring.dependencies import outdated
from apps.monitoring.models import MonitoringPeriod, Snapshot
from apps.monitoring.progress import section_progress
from apps.projects.models import DesignStatus, Member

from ..confirmations import denied_amount, standings
from ..misstatements import materiality
from ..models import Decision, Outcome, Reopening, Version
from ..validated_design import departures
from .base import Obstacle, Status, Workflow

MAX_CERTIFIED = 10**15
_UNDER_WAY = (DesignStatus.SUBMITTED, DesignStatus.RETURNED)


class PeriodWorkflow(Workflow):
    submittable: MonitoringPeriod
    decision_model, reopening_model = Decision, Reopening
    versions_route = "versions"
    changed_meanwhile = gettext_noop("The period changed while you were looking. Check it again.")

    def obstacles_to_submitting(self) -> list[Obstacle]:
        return list(self._unready(self.submittable, self.results.statement(self.submittable)))

    def _unready(self, period: MonitoringPeriod, statement: Statement) -> Iterator[Obstacle]:
        for section in section_progress(self.results, period, statement):
            yield from (Obstacle("incomplete", str(c), section.url) for c in section.open_items)
        for earlier in (earlier for earlier in self.data.before(period) if not earlier.is_frozen):
            text = _("Period %d has to be submitted first.") % earlier.number
            yield Obstacle("out_of_order", text, earlier.get_absolute_url())
        if period.end >= self.results.today:  # the day by which months count as still to come
            text = _("The period cannot be submitted until its last day, %s, is over.")
            yield Obstacle("not_over", text % day_name(period.end), period.url("edit_period"))
        for instrument in (stated.instrument for stated in statement.instruments):
            if any(done.day > timezone.localdate() + DAY for done in instrument.calibrations):
                text = _("%s has a calibration on a day that is yet to come.")
                text %= instrument.full_name
                yield Obstacle("in_future", text, reverse("instruments", args=[period.project_id]))
        yield from self._departures(statement)
        if exceeds_estimate(statement.figures) and not period.excess_explanation:
            text = _("The reductions exceed the ex-ante estimate. Say why in the report's notes.")
            yield Obstacle("unexplained", text, period.url("notes"))

    def before_freezing(self, by: Member, draft: Statement) -> list[Obstacle]:
        explanations = {check.identity: draft.explanation_of(check) for check in draft.warnings}
        if not all(explanations.values()):
            return [Obstacle("unexplained", _("Explain each warning."))]
        self.submittable.explanations = explanations
        log.save(by.user, self.submittable)
        return []

    def obstacles_to(self, outcome: Outcome, version: Version) -> list[Obstacle]:
        obstacles = []
        for earlier in self.data.before(self.submittable):
            if not earlier.has_opinion and outcome is not Outcome.RETURNED:
                text = _("Period %d needs its opinion first.") % earlier.number
                obstacles.append(Obstacle("out_of_order", text, earlier.url("review")))
        if outcome is not Outcome.POSITIVE:
            return obstacles
        findings = super().obstacles_to(outcome, version)
        return [*obstacles, *self._footing(version), *findings, *self._doubts(version)]

    def _footing(self, version: Version) -> Iterator[Obstacle]:
        """Check what the version stands on: earlier periods, the calendar and the design."""
        statement = version.snapshot.statement
        for number, flag in outdated(self.results).items():
            if number <= statement.number:
                text = _("Period %(number)d has to be submitted again. %(flag)s")
                url = self.data.periods[number - 1].url("versions")
                yield Obstacle("outdated", text % {"number": number, "flag": flag}, url)
        if version.at.date() <= statement.end:
            text = _("This version was submitted before its last day was over. Return it.")
            yield Obstacle("not_over", text)
        *earlier, own = self.data.crediting_periods[: statement.crediting.number]
        # An earlier design counts while it is open, since the values that all share are open too.
        waiting = [design for design in earlier if design.design_status in _UNDER_WAY]
        waiting += [own] * (own.design_status in (*_UNDER_WAY, DesignStatus.REJECTED))
        for design in waiting:
            text = _(
                "The design was put up for validation, and has no positive opinion at present."
            )
            text = text if design is own else f"{design}: {text}"
            yield Obstacle("not_validated", text, design.url("design"))
        yield from self._departures(statement)

    def _departures(self, statement: Statement) -> Iterator[Obstacle]:
        for crediting, text in departures(self.data, statement):
            yield Obstacle("departs_from_design", text, crediting.url("design"))

    def _doubts(self, version: Version) -> Iterator[Obstacle]:
        """Check what the review has turned up: buyers' answers, and misstatements."""
        period, methodology = self.submittable, self.data.methodology
        unit = methodology.sales and methodology.sales.unit.symbol
        for standing in standings(version):
            is_needed = version.snapshot.statement.buyers_must_confirm or standing.confirmation
            if standing.unconfirmed and is_needed:
                amount = f"{show_briefly(standing.unconfirmed)} {unit}"
                text = _("%(buyer)s has not confirmed %(amount)s.")
                text %= {"buyer": standing.buyer.name, "amount": amount}
                yield Obstacle("unconfirmed", text, period.url("buyers"))
        if denied := denied_amount(version):
            text = _("Buyers would not confirm %s that this version still claims.")
            amount = f"{show_briefly(denied)} {unit}"
            yield Obstacle("unconfirmed", text % amount, period.url("buyers"))
        if (weighed := materiality(version)).is_material:
            text = _("The misstatements that are not corrected are material: %s.")
            names = ", ".join(map(str, weighed.uncorrected))
            yield Obstacle("material", text % names, period.url("findings"))
        if not methodology.scheme.may_certify(version.snapshot.figures):
            yield Obstacle("not_applicable", _("The methodology does not apply to this period."))
        if (methodology.scheme.certified.of(version.snapshot.figures) or 0) >= MAX_CERTIFIED:
            yield Obstacle("too_large", _("No plant earns that many tonnes. Return the version."))

    def certify(self, decision: Decision, *, accepts_deviations: bool) -> list[Obstacle]:
        snapshot, headline = decision.version.snapshot, self.data.methodology.scheme.certified
        is_positive = decision.outcome == Outcome.POSITIVE
        # Only whole units are stored with the decision. Any other figure stands in its version.
        if decision.outcome != Outcome.RETURNED and headline.is_count:
            decision.certified = getattr(snapshot.figures, headline.key) if is_positive else 0
        decision.accepts_deviations = is_positive and bool(snapshot.statement.unsettled_gaps)
        if decision.accepts_deviations and not accepts_deviations:
            text = _("A correction has no late calibration behind it. Accept that, or return it.")
            return [Obstacle("deviation", text)]
        return []

    def version(self, by: Member, **fields: Any) -> Version:
        return Version(**self.fields(by), **fields)

    def move(self, by: Member, status: Status, snapshot: Snapshot | None = None) -> None:
        period, had_opinion = self.submittable, self.submittable.has_opinion
        period.status, period.snapshot = status, snapshot
        period.is_reopened = (period.is_reopened or had_opinion) and not period.has_opinion
        log.save(by.user, period, is_data=status in (Status.SUBMITTED, Status.DRAFT))

    def fields(self, by: Member) -> dict[str, Any]:
        return {**super().fields(by), "period": self.submittable}
