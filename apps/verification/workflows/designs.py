from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.audit import log
from apps.calculation.engine.inputs import DESIGN_DETAILS
from apps.monitoring.models import Snapshot
from apps.monitoring.progress import BLOCKING
from apps.projects.models import CreditingPeriod, Member, Project

from ..models import DesignDecision, DesignRevision, DesignVersion, Outcome
from .base import Obstacle, Status, Workflow


class DesignWorkflow(Workflow):
    submittable: CreditingPeriod
    decision_model, reopening_model = DesignDecision, DesignRevision
    versions_route = "validation"
    changed_meanwhile = gettext_noop("The design changed while you were looking. Check it again.")

    def obstacles_to_submitting(self) -> list[Obstacle]:
        checks = self.results.design_statement(self.submittable).at(*BLOCKING)
        return self.missing_details() + [Obstacle("incomplete", str(check)) for check in checks]

    def missing_details(self) -> list[Obstacle]:
        project, message = self.data.project, _("The project's details lack its %s.")
        url = reverse("edit_project", args=[project.pk])
        fields = (Project._meta.get_field(n) for n in DESIGN_DETAILS if not getattr(project, n))
        names = (getattr(field, "verbose_name", "") for field in fields)
        return [Obstacle("incomplete", message % name, url) for name in names]

    def obstacles_to(self, outcome: Outcome, version: DesignVersion) -> list[Obstacle]:
        failed = version.snapshot.statement.not_applicable if outcome is Outcome.POSITIVE else ()
        obstacles = [Obstacle("not_applicable", check.message) for check in failed]
        return obstacles + super().obstacles_to(outcome, version)

    @property
    def name(self) -> str:
        return _("The design of %s") % str(self.submittable).lower()

    def version(self, by: Member, **fields: Any) -> DesignVersion:
        return DesignVersion(**self.fields(by), crediting_period=self.submittable, **fields)

    def move(self, by: Member, status: Status, snapshot: Snapshot | None = None) -> None:
        # Never a draft again: recalling must not let periods be verified without the design.
        self.submittable.design_status = Status.RETURNED if status is Status.DRAFT else status
        log.save(by.user, self.submittable, is_data=False)
