"""Where a period stands, section by section, and what to do next."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.calculation.analysis.year import TO_COME, so_far
from apps.calculation.engine.design import design_holds
from apps.calculation.language.catalogue import Section, parameters_of
from apps.calculation.language.checks import Check, Level
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedCheck
from apps.projects.models import Member
from apps.projects.roles import Permission

from .access import DataRequest
from .dependencies import flags
from .edition_notice import edition_notice
from .models import MonitoringPeriod
from .months.due import due_now
from .report_texts import report_texts
from .results import ProjectResults

BLOCKING = (Level.MISSING, Level.ERROR, Level.TO_SUBMIT)


def is_open(check: Check | StatedCheck) -> bool:
    """Say if there is something to do about it now."""
    return check.level in BLOCKING and check.code != TO_COME


@dataclass(frozen=True)
class SectionProgress:
    title: str
    slug: str
    url: str
    keys: Collection[str]
    started: bool
    checks: list[StatedCheck]

    @classmethod
    def of(
        cls, statement: Statement, title: str, slug: str, url: str, keys: Collection[str]
    ) -> "SectionProgress":
        values = (parameter.value for parameter in statement.parameters if parameter.key in keys)
        started = any(value.origin == "entered" or value.months for value in values)
        return cls(title, slug, url, keys, started, [c for c in statement.checks if c.key in keys])

    def _at(self, *levels: Level) -> list[StatedCheck]:
        return [check for check in self.checks if check.level in levels]

    @property
    def open_items(self) -> list[StatedCheck]:
        return list(filter(is_open, self.checks))

    @property
    def to_do(self) -> list[str]:
        """The names of the values that want something. Every page counts these."""
        # One demand that several fields can meet counts once.
        once = {c.code == "nothing-new" or c.address: c.name for c in self.open_items}
        return list(once.values())

    @property
    def warnings(self) -> list[StatedCheck]:
        return self._at(Level.WARNING, Level.NOT_APPLICABLE)

    @property
    def state(self) -> str:
        if self._at(Level.ERROR):
            return "error"
        if not self.open_items:
            return "waiting" if self._at(*BLOCKING) else "complete"
        return "started" if self.started else "empty"


def section_progress(
    results: ProjectResults, period: MonitoringPeriod, statement: Statement
) -> list[SectionProgress]:
    """Return each section's progress. The fixed values come first, as a section of their own."""

    def progress(title: str, slug: str, url: str, *sections: Section) -> SectionProgress:
        return SectionProgress.of(statement, title, slug, url, parameters_of(sections))

    fixed_url = results.data.crediting_of(period).get_absolute_url()
    found = [progress(_("Fixed values"), "fixed", fixed_url, *results.methodology.fixed)]
    for section in results.methodology.monitored:
        url = period.url("section", section.slug)
        found.append(progress(_(section.title), section.slug, url, section))
    return found


class NextStep(NamedTuple):
    text: str
    label: str = ""
    url: str = ""
    may_submit: bool = False  # without taking the step


def next_step(
    results: ProjectResults,
    period: MonitoringPeriod,
    member: Member,
    sections: list[SectionProgress],
) -> NextStep:
    status = MonitoringPeriod.Status
    if period.status == status.VERIFIED:
        text = _("This period is verified. Its figures are final.")
        return NextStep(text, _("Get the report"), period.url("report"))
    if period.status == status.REJECTED:
        text = _("The verifier gave a negative opinion, so nothing of this period is certified.")
        return NextStep(text, _("See why"), period.url("versions"))
    if period.status == status.SUBMITTED:
        if member.may(Permission.VERIFY):
            text = _("This period waits for your review.")
            return NextStep(text, _("Review it"), period.url("review"))
        return NextStep(_("This period is with the verifier. Its values are locked meanwhile."))
    if results.data.project.is_archived:
        return NextStep(_("This period was not submitted before the project was archived."))
    if not member.may(Permission.ENTER_DATA):
        return NextStep(_("Staff are still working on this period, so its figures may change."))
    if period.status == status.RETURNED:
        text = _("This period is back with you. Correct it, then submit it again.")
        return NextStep(text, _("Submit again"), period.url("submit"))
    crediting = results.data.crediting_of(period)
    if sections[0].open_items and crediting.is_frozen and member.may(Permission.MANAGE):
        text = _(
            "The fixed values lack something, and are locked with the design. Revise it first."
        )
        return NextStep(text, _("Revise the design"), crediting.url("validation"))
    if due := due_now(results, period):
        return NextStep(str(due), _("Enter them"), due.url)
    is_waiting = any(check.code == TO_COME for check in results.result(period).checks)
    if is_waiting and not any(section.state == "error" for section in sections):
        text = _("The readings are up to date. The other values can wait until the period is over.")
        return NextStep(text, _("See the year so far"), period.url("year"))
    for section in sections:
        if section.slug == "fixed" and section.open_items and not member.may(Permission.MANAGE):
            continue
        if section.open_items:
            return NextStep(_("Next: %s.") % section.title, _("Continue"), section.url)
    if sections[0].open_items:
        return NextStep(_("A manager has yet to complete the fixed values."))
    for check in results.statement(period).not_applicable:
        if check.key == design_holds.key:
            text = _("All values are in, but the design does not qualify, so there are no credits.")
            return NextStep(text, _("See the design"), crediting.url("design"))
    if not period.is_over:
        return NextStep(_("All values are in. The period can be submitted once it is over."))
    for earlier in results.data.before(period):
        if not earlier.is_frozen:
            text = _("All values are in. Period %d has to be submitted first.") % earlier.number
            return NextStep(text, _("Go there"), earlier.get_absolute_url())
    for page in report_texts(results.data, period, member):
        if page.is_a_step:
            text = _("All values are in. Next: %s.") % page.title
            return NextStep(text, _("Continue"), page.url, may_submit=True)
    return NextStep(_("All values are in."), _("Check and submit"), period.url("submit"))


def period_context(request: DataRequest, period: MonitoringPeriod) -> dict[str, Any]:
    """Return what the frame around every page of a period shows."""
    results, member = request.results, request.member
    statement = results.statement(period)
    sections = section_progress(results, period, statement)
    return {
        "period": period,
        "statement": statement,
        "figures": results.figures(period),
        "so_far": None if period.is_frozen else so_far(results.result(period), results.today),
        "flag": flags(results).get(period.number),
        "edition_notice": edition_notice(results.data, period, period.snapshot),
        "sections": sections,
        "next_step": next_step(results, period, member, sections),
        "editable": member.may(Permission.ENTER_DATA) and not period.is_frozen,
    }
