import msgspec
from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.common.models import InProject
from apps.jobs.models import Job
from apps.monitoring.models import Evidence, MonitoringPeriod
from apps.projects.models import Project

from .grid import Grid
from .parsed_file import ParsedFile
from .parser.recipe import Recipe
from .targets import ImportTarget, targets_of


class Import(InProject):
    """One file on its way in. This is working state: what it changes is in the log."""

    HEAVY = ("staged", "packed_grid", "records_before")  # to defer

    class State(models.TextChoices):
        OPEN = "open", _("Not finished")
        COMMITTED = "committed", _("Imported")
        UNDONE = "undone", _("Undone")

    project = models.ForeignKey(Project, models.CASCADE, related_name="imports")
    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, related_name="imports")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="imports")
    at = models.DateTimeField(auto_now_add=True)
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=200)
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    upload = models.FileField(max_length=200, blank=True)  # until it becomes evidence
    evidence = models.ForeignKey(Evidence, models.SET_NULL, null=True, related_name="imports")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="imports")
    choices_json = models.TextField(default="{}")  # its recipe
    outcome_json = models.TextField(blank=True)  # empty while the file is being read
    staged = models.BinaryField(null=True)
    packed_grid = models.BinaryField(null=True)  # kept, so that a verifier sees each row's fate
    undo_json = models.TextField(blank=True)
    records_before = models.BinaryField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import_columns", args=[self.project_id, self.pk])

    @property
    def target(self) -> ImportTarget:
        return targets_of(self.project.methodology)[self.kind]

    @property
    def recipe(self) -> Recipe:
        return msgspec.json.decode(self.choices_json, type=Recipe)

    @property
    def grid(self) -> Grid | None:
        return Grid.unpacked(self.packed_grid) if self.packed_grid else None

    @property
    def outcome(self) -> ParsedFile | None:
        stored = self.outcome_json
        return msgspec.json.decode(stored, type=ParsedFile) if stored else None
