from typing import ClassVar, Self

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from apps.monitoring.models import MonitoringPeriod, Snapshot
from apps.projects.models import Project


class Version(models.Model):
    """What staff submitted. It never changes; a correction is the next version."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    period = models.ForeignKey(MonitoringPeriod, models.PROTECT, related_name="+")
    number = models.PositiveSmallIntegerField()
    snapshot = models.OneToOneField(Snapshot, models.PROTECT, related_name="version")
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["period", "number"], name="version_numbered_once")
        ]

    def __str__(self) -> str:
        return _("Version %d") % self.number


def versions_of(period: MonitoringPeriod) -> models.QuerySet[Version]:
    return Version.objects.filter(period=period)


class Decision(models.Model):
    class Outcome(models.TextChoices):
        POSITIVE = "positive", _("Accepted")
        RETURNED = "returned", _("Returned")

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    version = models.OneToOneField(Version, models.PROTECT, related_name="decision")
    outcome = models.CharField(max_length=10, choices=Outcome)
    comment = models.TextField(blank=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    def __str__(self) -> str:
        return self.get_outcome_display()
