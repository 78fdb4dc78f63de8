"""What differs between submitting a period and submitting a design. The services do the rest."""

from apps.monitoring.data import ProjectData
from apps.monitoring.models import MonitoringPeriod, Submittable
from apps.monitoring.results import ProjectResults

from .base import Obstacle, Workflow
from .designs import DesignWorkflow
from .periods import PeriodWorkflow


def workflow_of(submittable: Submittable, results: ProjectResults | None = None) -> Workflow:
    """Return its workflow, on data that is read afresh unless `results` are given."""
    results = results or ProjectResults(ProjectData())
    current = results.data.current(submittable)
    if isinstance(current, MonitoringPeriod):
        return PeriodWorkflow(results, current)
    return DesignWorkflow(results, current)


__all__ = ["DesignWorkflow", "Obstacle", "PeriodWorkflow", "Workflow", "workflow_of"]
