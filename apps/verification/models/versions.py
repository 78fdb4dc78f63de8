"""What is submitted, and what becomes of it. Periods and designs have a table each, since the
log names a row by its model."""

from datetime import datetime
from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.audit.models import Logged
from apps.monitoring.models import MonitoringPeriod, Snapshot, Submittable
from apps.projects.models import CreditingPeriod, Member, Project


class ReviewEvent(Logged):
    """Something that a person did in a verification or a validation."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="%(class)ss")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="%(class)ss")
    at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True

    @classmethod
    def make(cls, by: Member, **fields: object) -> Self:
        return cls(project=by.project, by=by.user, **fields)


class PeriodEvent(ReviewEvent):
    period = models.ForeignKey(MonitoringPeriod, models.PROTECT, related_name="%(class)ss")

    class Meta:
        abstract = True


class BaseVersion(ReviewEvent):
    """What was submitted. It never changes; a correction is the next version."""

    refuses = ("UPDATE", "DELETE")
    is_data = True

    number = models.PositiveSmallIntegerField(editable=False)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return _("Version %d") % self.number

    @property
    def is_decided(self) -> bool:
        return hasattr(self, "decision")

    @property
    def is_begun(self) -> bool:
        return hasattr(self, "review")

    @property
    def as_of(self) -> datetime:
        """The moment up to which events belong to this version's review."""
        decision = getattr(self, "decision", None)
        return decision.at if decision else timezone.now()


class Version(BaseVersion, PeriodEvent):
    snapshot = models.OneToOneField(Snapshot, models.PROTECT, related_name="version")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["period", "number"], name="version_numbered_once")
        ]

    def get_absolute_url(self) -> str:
        return self.period.url("version", self.number)

    @property
    def submittable(self) -> MonitoringPeriod:
        return self.period

    @property
    def full_name(self) -> str:
        return f"{self.period}, {str(self).lower()}"


class DesignVersion(BaseVersion):
    crediting_period = models.ForeignKey(CreditingPeriod, models.PROTECT, related_name="versions")
    snapshot = models.OneToOneField(Snapshot, models.PROTECT, related_name="design_version")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(
                fields=["crediting_period", "number"], name="design_numbered_once"
            )
        ]

    def get_absolute_url(self) -> str:
        return self.crediting_period.url("design_version", self.number)

    @property
    def submittable(self) -> CreditingPeriod:
        return self.crediting_period

    @property
    def is_begun(self) -> bool:
        # In a design that an earlier release stored, a finding alone began the review.
        return super().is_begun or self.findings.exists()

    @property
    def full_name(self) -> str:
        names = {"crediting": str(self.crediting_period).lower(), "version": str(self).lower()}
        return _("The design of %(crediting)s, %(version)s") % names


AnyVersion = Version | DesignVersion


class OnVersion(ReviewEvent):
    """An event in the review of either a period's version or a design's."""

    period = models.ForeignKey(
        MonitoringPeriod, models.PROTECT, null=True, related_name="%(class)ss"
    )
    version = models.ForeignKey(Version, models.PROTECT, null=True, related_name="%(class)ss")
    design = models.ForeignKey(DesignVersion, models.PROTECT, null=True, related_name="%(class)ss")

    class Meta:
        abstract = True

    @classmethod
    def make_on(cls, on: AnyVersion, by: Member, **fields: object) -> Self:
        own = {"version": on, "period": on.period} if isinstance(on, Version) else {"design": on}
        return cls.make(by, **own, **fields)

    @classmethod
    def of(cls, submittable: Submittable) -> models.QuerySet[Self]:
        """Return the events on any version of a period or a design."""
        is_period = isinstance(submittable, MonitoringPeriod)
        field = "period" if is_period else "design__crediting_period"
        return cls.objects.filter(**{field: submittable})

    @property
    def on(self) -> AnyVersion:
        version = self.version or self.design
        assert version is not None
        return version


class Review(OnVersion):
    """Says that a verifier has begun, so the version can no longer be recalled."""

    refuses = ("UPDATE", "DELETE")

    version = models.OneToOneField(Version, models.PROTECT, null=True, related_name="review")
    design = models.OneToOneField(DesignVersion, models.PROTECT, null=True, related_name="review")

    def __str__(self) -> str:
        return _("Review of %s") % self.on.full_name.lower()
