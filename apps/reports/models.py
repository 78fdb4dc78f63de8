from typing import ClassVar, Self

from django.db import models
from django_scopes import ScopedManager

from apps.jobs.models import Job
from apps.monitoring.models import MonitoringPeriod
from apps.projects.models import Project
from apps.verification.models import Version


def report_path(report: "Report", filename: str) -> str:
    return f"projects/{report.project_id}/reports/{filename}"


class Report(models.Model):
    """A version's PDF, made once, or the latest draft of a period."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, related_name="+")
    version = models.OneToOneField(Version, models.PROTECT, null=True, related_name="+")
    draft_json = models.TextField(blank=True)  # the statement when the draft was asked for
    job = models.OneToOneField(Job, models.CASCADE, related_name="+")
    file = models.FileField(upload_to=report_path, blank=True)
    sha256 = models.CharField(max_length=64, blank=True)
    requested_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["period"], condition=models.Q(version=None), name="one_draft_report"
            )
        ]

    def __str__(self) -> str:
        return self.download_name

    @property
    def download_name(self) -> str:
        edition = f"v{self.version.number}" if self.version else "draft"
        return f"{self.project.file_stem}-period-{self.period.number}-{edition}.pdf"
