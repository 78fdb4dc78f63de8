from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from apps.audit.models import Logged
from apps.jobs.models import Job
from apps.monitoring.models import MonitoringPeriod
from apps.projects.models import CreditingPeriod, Project
from apps.verification.models import DesignVersion, Version


class DocumentKind(models.TextChoices):
    MONITORING = "monitoring", _("Monitoring report")
    WORKBOOK = "workbook", _("Calculation workbook")
    VERIFICATION = "verification", _("Verification report")
    PACK = "pack", _("Audit pack")

    @property
    def extension(self) -> str:
        return {DocumentKind.WORKBOOK: "xlsx", DocumentKind.PACK: "zip"}.get(self, "pdf")


class Document(models.Model):
    """A file that a job makes, once for each basis."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    basis = models.CharField(max_length=64)  # stands for what it shows, while that can change
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    file = models.FileField(max_length=200, blank=True)
    sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        abstract = True


class DesignSummary(Document):
    crediting_period = models.ForeignKey(CreditingPeriod, models.CASCADE, related_name="+")
    version = models.ForeignKey(DesignVersion, models.PROTECT, null=True, related_name="+")

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["crediting_period", "basis"], name="one_summary_each")
        ]

    def __str__(self) -> str:
        edition = f"v{self.version.number}" if self.version else "draft"
        return f"{self.project.file_stem}-design-{self.crediting_period.number}-{edition}.pdf"


class Report(Document):
    """Of a period's version or, without one, of its draft."""

    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, related_name="+")
    version = models.ForeignKey(Version, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=20, choices=DocumentKind)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "kind"], name="one_report_of_a_kind"),
            models.UniqueConstraint(
                fields=["period", "kind"],
                condition=models.Q(version=None),
                name="one_draft_of_a_kind",
            ),
        ]

    def __str__(self) -> str:
        return self.download_name

    @property
    def extension(self) -> str:
        return DocumentKind(self.kind).extension

    @property
    def download_name(self) -> str:
        edition = f"v{self.version.number}" if self.version else "draft"
        stem = f"{self.project.file_stem}-period-{self.period.number}"
        return f"{stem}-{edition}-{self.kind}.{self.extension}"


class Seal(Logged):
    """Puts the checksum of a version's document into the log."""

    refuses = ("UPDATE", "DELETE")

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    period = models.ForeignKey(MonitoringPeriod, models.PROTECT, related_name="+")
    name = models.CharField(_("file name"), max_length=200)
    sha256 = models.CharField("SHA-256", max_length=64)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    def __str__(self) -> str:
        return self.name
