"""What a period's workflow and a design's share: open findings block a positive opinion."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.calculation.statement.schema import Statement
from apps.common.errors import RefusedError
from apps.monitoring.models import MonitoringPeriod, Snapshot, Submittable
from apps.monitoring.results import ProjectResults
from apps.notices.services import notify
from apps.projects.models import Member
from apps.projects.roles import Permission

from .. import models

Status = MonitoringPeriod.Status  # a design's has the same values


class Obstacle(NamedTuple):
    code: str
    text: str
    url: str = ""


def require_none(obstacles: list[Obstacle]) -> None:
    if obstacles:
        raise ValidationError([RefusedError(code, text) for code, text, _url in obstacles])


class Workflow(ABC):
    submittable: Submittable
    decision_model: type[models.Decision | models.DesignDecision]
    reopening_model: type[models.Reopening | models.DesignRevision]
    versions_route: str
    changed_meanwhile: str

    def __init__(self, results: ProjectResults, submittable: Any) -> None:
        self.results, self.data, self.submittable = results, results.data, submittable

    @abstractmethod
    def obstacles_to_submitting(self) -> list[Obstacle]: ...

    def obstacles_to(self, outcome: models.Outcome, version: Any) -> list[Obstacle]:
        """List what stands in the way of a verifier's decision."""
        findings = (
            models.Finding.of(self.submittable)
            .filter(is_open=True)
            .exclude(kind=models.Finding.Kind.FAR)
        )
        return [
            Obstacle("open_finding", _("%s is open.") % finding, finding.get_absolute_url())
            for finding in (findings if outcome is models.Outcome.POSITIVE else ())
        ]

    def before_freezing(self, by: Member, draft: Statement) -> list[Obstacle]:
        """Store what the version needs, or list what it lacks."""
        return []

    def certify(self, decision: Any, *, accepts_deviations: bool) -> list[Obstacle]:
        """Put on a decision what it certifies, or list why it cannot."""
        return []

    @property
    def name(self) -> str:
        return str(self.submittable)

    @abstractmethod
    def version(self, by: Member, **fields: Any) -> models.AnyVersion: ...

    @abstractmethod
    def move(self, by: Member, status: Status, snapshot: Snapshot | None = None) -> None: ...

    def fields(self, by: Member) -> dict[str, Any]:
        """Return the fields that its decisions and reopenings share."""
        return {"project": by.project, "by": by.user}

    def tell(self, by: Member, to: Permission, news: str, url: str = "") -> None:
        notify(by.project, to, news, url or self.submittable.url(self.versions_route), by=by.user)
