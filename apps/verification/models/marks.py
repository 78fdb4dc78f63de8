from typing import ClassVar, Self

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from apps.monitoring.models import MonitoringPeriod
from apps.projects.fields import ProseField
from apps.projects.models import Project

from .versions import PeriodEvent, Version


class Mark(PeriodEvent):
    """One verifier's tick. It holds in later versions while the value and the days are the same."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    address = models.CharField(max_length=140, editable=False)
    # False takes back a tick from this version on, and leaves earlier versions as they were.
    is_checked = models.BooleanField(_("checked"), default=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "address", "by"], name="marked_once_each")
        ]

    def __str__(self) -> str:
        return _("Check mark on %s") % self.address


class Sample(PeriodEvent):
    """Farms drawn for checking. The seed, the size and the survey say which."""

    refuses = ("UPDATE", "DELETE")

    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    seed = models.CharField(_("seed"), max_length=200)
    size = models.PositiveIntegerField(_("farms"))
    survey_digest = models.CharField(max_length=64, editable=False)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return _("Sample of farms for %s") % self.version.full_name.lower()


class PrivateNote(models.Model):
    """For its author alone, and so kept out of the log, which every member can read."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, related_name="+")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    text = ProseField()

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["period", "author"], name="one_note_each")]

    def __str__(self) -> str:
        return f"Private note {self.pk}"
