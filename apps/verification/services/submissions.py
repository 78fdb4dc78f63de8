"""Submitting a period or a design, and taking it back."""

from collections.abc import Mapping

from django.utils.translation import gettext as _
from msgspec import structs

from apps.audit import log
from apps.calculation.language.text import clean_text, is_visible
from apps.calculation.statement.schema import Statement, encode
from apps.calculation.statement.values import StatedCheck
from apps.common.errors import RefusedError, refusing_bad_values
from apps.common.stale import require_fresh
from apps.monitoring.models import MonitoringPeriod, Submittable
from apps.monitoring.results import ProjectResults
from apps.monitoring.services.values import editing
from apps.monitoring.snapshots import freeze, statement_for_submission
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import AnyVersion, Outcome
from ..workflows import Obstacle, workflow_of
from ..workflows.base import Status, require_none
from .reviews import require_undecided


def submitted_part(statement: Statement) -> str:
    """Return what a submitter checks. The explanations are typed on that same page.

    A change counts by its moment and effect, since the page words it in the submitter's format.
    """
    changes = sorted(f"{change.at} {change.tonnes}" for change in statement.changes or ())
    return encode(structs.replace(statement, explanations={}, changes=None)) + ",".join(changes)


def explain(
    *, by: Member, period: MonitoringPeriod, explanations: Mapping[StatedCheck, str]
) -> None:
    """File explanations under their warnings' identities, so that new numbers need new ones."""
    with editing(by, period) as (_data, period), refusing_bad_values("explanations"):
        # Whatever was said of these warnings before, under other numbers or their sentence, goes.
        merged = {
            key: text
            for key, text in period.explanations.items()
            if not any(key.startswith(w.kind) or w.was_worded(key) for w in explanations)
        }
        merged |= {warning.identity: clean_text(text) for warning, text in explanations.items()}
        period.explanations = {warning: text for warning, text in merged.items() if text}
        log.save(by.user, period)


def submit(
    *, by: Member, submittable: Submittable, reason: str = "", seen: str | None = None
) -> AnyVersion:
    with editing(by, submittable) as (data, submittable):
        workflow = workflow_of(submittable, ProjectResults(data))
        draft, earlier = statement_for_submission(submittable), submittable.versions.count()
        require_fresh(seen, submitted_part(draft), message=_(workflow.changed_meanwhile))
        obstacles = workflow.obstacles_to_submitting() + workflow.before_freezing(by, draft)
        if earlier and not is_visible(reason):
            text = _("Say what has changed since the last version, and why.")
            obstacles.append(Obstacle("required", text))
        require_none(obstacles)
        snapshot = freeze(submittable, by=by.user)
        workflow.move(by, Status.SUBMITTED, snapshot)
        version = workflow.version(by, number=earlier + 1, snapshot=snapshot, reason=reason)
        log.save(by.user, version, label=version.full_name)
        news = _("%s is submitted.") % version.full_name
        workflow.tell(by, Permission.VERIFY, news, version.get_absolute_url())
        return version


def recall(*, by: Member, version: AnyVersion, reason: str = "") -> None:
    with write_access(by, version.submittable.edit_permission):
        workflow = workflow_of(version.submittable)
        require_undecided(version := workflow.submittable.versions.get(pk=version.pk))
        if version.is_begun:
            message = _("The review has begun, so only the verifier can return it.")
            raise RefusedError("under_review", message)
        fields = {"version": version, "outcome": Outcome.RECALLED, "comment": reason}
        log.save(by.user, workflow.decision_model(**workflow.fields(by), **fields))
        workflow.move(by, Status.DRAFT)
        workflow.tell(by, Permission.VERIFY, _("%s is recalled.") % version.full_name)


def reopen(*, by: Member, version: AnyVersion, reason: str) -> None:
    """Make a period or a design editable again. Its version and opinion stay on record."""
    with write_access(by, version.submittable.reopen_permission):
        workflow = workflow_of(version.submittable)
        if not workflow.submittable.has_opinion or version != workflow.submittable.versions.last():
            message = _("Only the version that holds the opinion can be reopened.")
            raise RefusedError("no_opinion", message)
        fields = {**workflow.fields(by), "version": version, "reason": reason}
        log.save(by.user, workflow.reopening_model(**fields))
        workflow.move(by, Status.RETURNED)
        workflow.tell(by, Permission.RESPOND, _("%s is reopened.") % workflow.name)
