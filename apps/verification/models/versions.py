from typing import ClassVar, Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from apps.audit.models import Logged
from apps.monitoring.models import MonitoringPeriod, Snapshot
from apps.projects.models import Project


class ReviewEvent(Logged):
    """Something that a person did in a verification or a validation."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True


class PeriodEvent(ReviewEvent):
    period = models.ForeignKey(MonitoringPeriod, models.PROTECT, related_name="+")

    class Meta:
        abstract = True


class Version(PeriodEvent):
    """What staff submitted. It never changes; a correction is the next version."""

    refuses = ("UPDATE", "DELETE")
    is_data = True

    number = models.PositiveSmallIntegerField(editable=False)
    snapshot = models.OneToOneField(Snapshot, models.PROTECT, related_name="version")
    reason = models.TextField(_("reason"), blank=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["period", "number"], name="version_numbered_once")
        ]

    def __str__(self) -> str:
        return _("Version %d") % self.number

    def get_absolute_url(self) -> str:
        return self.period.url("version", self.number)

    @property
    def full_name(self) -> str:
        return f"{self.period}, {str(self).lower()}"


def versions_of(period: MonitoringPeriod) -> models.QuerySet[Version]:
    return Version.objects.filter(period=period).select_related("period")


class Review(PeriodEvent):
    """A verifier has begun, so staff can no longer recall the version."""

    refuses = ("UPDATE", "DELETE")

    version = models.OneToOneField(Version, models.PROTECT, related_name="review")

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    def __str__(self) -> str:
        return _("Review of %s") % self.version.full_name.lower()


class Decision(PeriodEvent):
    """How a version left the queue."""

    class Outcome(models.TextChoices):
        POSITIVE = "positive", _("Positive opinion")
        NEGATIVE = "negative", _("Negative opinion")
        RETURNED = "returned", _("Returned")
        RECALLED = "recalled", _("Recalled")

    refuses = ("UPDATE", "DELETE")

    version = models.OneToOneField(Version, models.PROTECT, related_name="decision")
    outcome = models.CharField(_("outcome"), max_length=10, choices=Outcome)
    comment = models.TextField(_("comment"), blank=True)
    certified = models.PositiveBigIntegerField(_("tonnes certified"), null=True)  # of an opinion
    # Days without a valid calibration, for which no later one has a result.
    accepts_deviations = models.BooleanField(_("deviations accepted"), default=False)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    def __str__(self) -> str:
        return f"{self.version.full_name}: {self.get_outcome_display().lower()}"


class Reopening(PeriodEvent):
    refuses = ("UPDATE", "DELETE")

    version = models.OneToOneField(Version, models.PROTECT, related_name="reopening")
    reason = models.TextField(_("reason"))

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    def __str__(self) -> str:
        return _("Reopening of %s") % self.version.full_name.lower()
