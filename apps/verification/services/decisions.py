from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.language.text import is_visible
from apps.common.errors import RefusedError, member_of
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import AnyVersion, Decision, DesignDecision, Outcome
from ..workflows import workflow_of
from ..workflows.base import Status, require_none
from .reviews import reviewing

_STATUS_AFTER = {
    Outcome.POSITIVE: Status.VERIFIED,
    Outcome.NEGATIVE: Status.REJECTED,
    Outcome.RETURNED: Status.RETURNED,
}


def decide(
    *,
    by: Member,
    version: AnyVersion,
    outcome: Outcome,
    comment: str,
    accepts_deviations: bool = False,
) -> Decision | DesignDecision:
    """Give an opinion on a version of a period or a design, or return it."""
    if (outcome := member_of(Outcome, outcome, "outcome")) not in _STATUS_AFTER:
        raise RefusedError("invalid_choice", _("Only its submitter can recall it."), "outcome")
    with reviewing(by, version):
        if outcome is not Outcome.POSITIVE and not is_visible(comment):
            raise RefusedError("required", _("Give your reasons."), "comment")
        workflow = workflow_of(version.submittable)
        # A copy, so that a refused decision does not stay attached to the caller's version.
        version = workflow.submittable.versions.get(pk=version.pk)
        obstacles = workflow.obstacles_to(outcome, version)
        fields = {"version": version, "outcome": outcome, "comment": comment}
        decision = workflow.decision_model(**workflow.fields(by), **fields)
        require_none(obstacles + workflow.certify(decision, accepts_deviations=accepts_deviations))
        log.save(by.user, decision)
        stands = None if outcome is Outcome.RETURNED else version.snapshot
        workflow.move(by, _STATUS_AFTER[outcome], stands)
        workflow.tell(by, Permission.ENTER_DATA, f"{decision}.")
        return decision
