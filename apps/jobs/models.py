from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.common.models import InProject

# After this long without a sign of life, the page says so and offers to try again.
PATIENCE = timedelta(minutes=5)


class Job(InProject):
    """Background work. This row is the truth; a broker's message only says to look at it."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Working")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    project = models.ForeignKey("projects.Project", models.CASCADE, related_name="jobs")
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="jobs")
    task = models.CharField(max_length=200)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempt = models.PositiveIntegerField(default=0)
    losses = models.PositiveSmallIntegerField(default=0)  # attempts that fell silent
    percent = models.PositiveSmallIntegerField(default=0)
    message = models.TextField(blank=True)
    updated_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.task} #{self.pk}"

    @property
    def is_stalled(self) -> bool:
        unfinished = self.state in (self.State.QUEUED, self.State.RUNNING)
        return unfinished and self.updated_at < timezone.now() - PATIENCE

    @property
    def needs_retry(self) -> bool:
        return self.state == self.State.FAILED or self.is_stalled
