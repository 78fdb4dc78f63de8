"""A design goes to the verifier, gets its opinion, and is revised only with a reason."""

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.engine.inputs import DESIGN_DETAILS
from apps.calculation.statement.schema import Statement
from apps.monitoring.book import Book
from apps.monitoring.progress import BLOCKING
from apps.monitoring.snapshots import design_for_submission, freeze_design
from apps.notices.services import notify
from apps.projects.access import write_access
from apps.projects.models import CreditingPeriod, DesignStatus, Member, Project
from apps.projects.roles import Permission

from ..models import (
    Decision,
    DesignDecision,
    DesignRevision,
    DesignVersion,
    Finding,
    design_versions_of,
)
from .reviews import reviewing
from .submissions import Obstacle, draft_digest

Outcome = Decision.Outcome
_STATUS_AFTER = {
    Outcome.POSITIVE: DesignStatus.VALIDATED,
    Outcome.NEGATIVE: DesignStatus.REJECTED,
    Outcome.RETURNED: DesignStatus.RETURNED,
    Outcome.RECALLED: DesignStatus.RETURNED,
}


def standing_version(crediting: CreditingPeriod) -> DesignVersion | None:
    """The version that the design is locked to, if it is."""
    return design_versions_of(crediting).last() if crediting.is_locked else None


def design_findings(crediting: CreditingPeriod) -> QuerySet[Finding]:
    return Finding.objects.filter(design__crediting_period=crediting)


def missing_details(project: Project) -> list[Obstacle]:
    url = reverse("edit_project", args=[project.pk])
    fields = (
        Project._meta.get_field(name) for name in DESIGN_DETAILS if not getattr(project, name)
    )
    message = _("The project's details lack its %s.")
    return [Obstacle(message % getattr(each, "verbose_name", ""), url) for each in fields]


def submit_design(
    *, by: Member, number: int, reason: str = "", seen: str | None = None
) -> DesignVersion:
    with write_access(by, Permission.MANAGE):
        book = Book(Project.objects.get())
        crediting = book.crediting_period(number)
        if crediting.is_locked:
            raise ValidationError(_("This design is submitted already."))
        statement, earlier = design_for_submission(number), design_versions_of(crediting).count()
        problems = [each.text for each in missing_details(book.project)]
        problems += map(str, statement.at(*BLOCKING))
        if seen is not None and seen != draft_digest(statement):
            problems.append(_("The design changed while you were looking. Check it again."))
        if earlier and not reason:
            problems.append(_("Say what has changed since the last version, and why."))
        if problems:
            raise ValidationError(problems)
        version = DesignVersion(
            project=by.project,
            by=by.user,
            crediting_period=crediting,
            number=earlier + 1,
            snapshot=freeze_design(number, by=by.user),
            reason=reason,
        )
        log.save(by.user, version, label=version.full_name)
        _move(by, version, DesignStatus.SUBMITTED, _("%s is submitted.") % version.full_name)
        return version


def obstacles_to_validating(version: DesignVersion) -> list[Obstacle]:
    statement: Statement = version.snapshot.statement
    findings = design_findings(version.crediting_period).filter(is_open=True)
    return [
        *(Obstacle(check.message) for check in statement.not_applicable),
        *(
            Obstacle(_("%s is open.") % each, each.get_absolute_url())
            for each in findings.exclude(kind=Finding.Kind.FAR)
        ),
    ]


def decide_on_design(*, by: Member, version: DesignVersion, outcome: str, comment: str) -> None:
    with reviewing(by, version):
        if outcome != Outcome.POSITIVE and not comment:
            raise ValidationError({"comment": _("Give your reasons.")})
        if outcome == Outcome.POSITIVE and (obstacles := obstacles_to_validating(version)):
            raise ValidationError([each.text for each in obstacles])
        _record(by, version, outcome, comment)


def revise_design(*, by: Member, number: int, reason: str) -> None:
    """Before the opinion, this recalls the version."""
    with write_access(by, Permission.MANAGE):
        version = standing_version(Book(by.project).crediting_period(number))
        if version is None:
            raise ValidationError(_("This design can be changed already."))
        if hasattr(version, "decision"):
            revision = DesignRevision(
                project=by.project, by=by.user, version=version, reason=reason
            )
            log.save(by.user, revision)
            _move(by, version, DesignStatus.RETURNED, f"{revision}.")
        elif Finding.objects.filter(design=version).exists():
            raise ValidationError(_("The review has begun, so only the verifier can return it."))
        else:
            _record(by, version, Outcome.RECALLED, reason)


def _record(by: Member, version: DesignVersion, outcome: str, comment: str) -> None:
    decision = DesignDecision(
        project=by.project, by=by.user, version=version, outcome=outcome, comment=comment
    )
    log.save(by.user, decision)
    _move(by, version, _STATUS_AFTER[Outcome(outcome)], f"{decision}.")


def _move(by: Member, version: DesignVersion, status: DesignStatus, news: str) -> None:
    crediting = CreditingPeriod.objects.get(pk=version.crediting_period_id)
    crediting.design_status = status
    log.save(by.user, crediting, is_data=False)
    notify(by.project, Permission.RESPOND, news, version.get_absolute_url(), by=by.user)
