from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from apps.monitoring.models import Snapshot
from apps.projects.models import CreditingPeriod

from .versions import Decision, ReviewEvent


class DesignVersion(ReviewEvent):
    """A crediting period's assessment, fixed values and estimate, as they were submitted."""

    refuses = ("UPDATE", "DELETE")
    is_data = True

    crediting_period = models.ForeignKey(CreditingPeriod, models.PROTECT, related_name="+")
    number = models.PositiveSmallIntegerField(editable=False)
    snapshot = models.OneToOneField(Snapshot, models.PROTECT, related_name="+")
    reason = models.TextField(_("reason"), blank=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(
                fields=["crediting_period", "number"], name="design_numbered_once"
            )
        ]

    def __str__(self) -> str:
        return _("Version %d") % self.number

    def get_absolute_url(self) -> str:
        return self.crediting_period.url("design_version", self.number)

    @property
    def full_name(self) -> str:
        names = {"crediting": str(self.crediting_period).lower(), "version": str(self).lower()}
        return _("The design of %(crediting)s, %(version)s") % names


def design_versions_of(crediting: CreditingPeriod) -> models.QuerySet[DesignVersion]:
    versions = DesignVersion.objects.filter(crediting_period=crediting)
    return versions.select_related("crediting_period", "by", "decision__by", "revision__by")


class DesignDecision(ReviewEvent):
    refuses = ("UPDATE", "DELETE")

    version = models.OneToOneField(DesignVersion, models.PROTECT, related_name="decision")
    outcome = models.CharField(_("outcome"), max_length=10, choices=Decision.Outcome)
    comment = models.TextField(_("comment"), blank=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    def __str__(self) -> str:
        return f"{self.version.full_name}: {self.get_outcome_display().lower()}"


class DesignRevision(ReviewEvent):
    """Unlocks a design that has its opinion. The version and the opinion stay on record."""

    refuses = ("UPDATE", "DELETE")

    version = models.OneToOneField(DesignVersion, models.PROTECT, related_name="revision")
    reason = models.TextField(_("reason"))

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    def __str__(self) -> str:
        return _("Revision of %s") % self.version.full_name.lower()
