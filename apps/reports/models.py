from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.audit.models import Logged
from apps.common.models import InProject
from apps.jobs.models import Job
from apps.monitoring.models import MonitoringPeriod
from apps.projects.models import CreditingPeriod, Project
from apps.verification.models import DesignVersion, Version


class DocumentKind(models.TextChoices):
    MONITORING = "monitoring", _("Monitoring report")
    WORKBOOK = "workbook", _("Calculation workbook")
    VERIFICATION = "verification", _("Verification report")
    SUMMARY = "summary", _("Project design summary")
    PACK = "pack", _("Audit pack")

    @property
    def extension(self) -> str:
        return {DocumentKind.WORKBOOK: "xlsx", DocumentKind.PACK: "zip"}.get(self, "pdf")


class Document(InProject):
    """A file that a job makes of a version or, without one, of the draft. Its name is its `str`."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="%(class)s_documents")
    basis = models.CharField(max_length=64)  # stands for what it shows, while that can change
    job = models.ForeignKey(Job, models.PROTECT, related_name="%(class)s_documents")
    file = models.FileField(max_length=200, blank=True)
    sha256 = models.CharField(max_length=64, blank=True)
    kind = models.CharField(max_length=20, choices=DocumentKind)

    class Meta:
        abstract = True

    @property
    def extension(self) -> str:
        return DocumentKind(self.kind).extension


class DesignSummary(Document):
    crediting_period = models.ForeignKey(CreditingPeriod, models.CASCADE, related_name="documents")
    version = models.ForeignKey(DesignVersion, models.PROTECT, null=True, related_name="documents")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["version", "kind"], name="one_design_document_of_a_kind"
            ),
            models.UniqueConstraint(
                fields=["crediting_period", "kind"],
                condition=models.Q(version=None),
                name="one_design_draft_of_a_kind",
            ),
        ]

    def __str__(self) -> str:
        which = f"v{self.version.number}" if self.version else "draft"
        ending = "-pack.zip" if self.kind == DocumentKind.PACK else ".pdf"
        return f"{self.project.file_stem}-design-{self.crediting_period.number}-{which}{ending}"

    @property
    def submittable(self) -> CreditingPeriod:
        return self.crediting_period

    def get_absolute_url(self) -> str:
        return reverse("download_summary", args=[self.project_id, self.pk])


class Report(Document):
    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, related_name="documents")
    version = models.ForeignKey(Version, models.PROTECT, null=True, related_name="documents")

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
        which = f"v{self.version.number}" if self.version else "draft"
        stem = f"{self.project.file_stem}-period-{self.period.number}"
        return f"{stem}-{which}-{self.kind}.{self.extension}"

    @property
    def submittable(self) -> MonitoringPeriod:
        return self.period

    def get_absolute_url(self) -> str:
        return reverse("download_report", args=[self.project_id, self.pk])


AnyDocument = Report | DesignSummary


class Seal(Logged):
    """Puts the checksum of a version's document into the log."""

    refuses = ("UPDATE", "DELETE")

    project = models.ForeignKey(Project, models.PROTECT, related_name="seals")
    period = models.ForeignKey(MonitoringPeriod, models.PROTECT, null=True, related_name="seals")
    name = models.CharField(_("file name"), max_length=200)
    sha256 = models.CharField("SHA-256", max_length=64)

    def __str__(self) -> str:
        return self.name
