from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.models import InProject
from apps.monitoring.models import MonitoringPeriod
from apps.projects.fields import ProseField
from apps.projects.models import Project

from .versions import OnVersion, PeriodEvent, Version


class Mark(OnVersion):
    """One verifier's tick. It holds in later versions while the value and the days are the same."""

    address = models.CharField(max_length=140, editable=False)
    # False takes back a tick from this version on, and leaves earlier versions as they were.
    is_checked = models.BooleanField(_("checked"), default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "address", "by"], name="marked_once_each"),
            models.UniqueConstraint(fields=["design", "address", "by"], name="design_marked_once"),
        ]

    def __str__(self) -> str:
        return _("Check mark on %s") % self.address


class Sample(PeriodEvent):
    """Rows drawn for checking. The seed, the size and the survey say which."""

    refuses = ("UPDATE", "DELETE")

    version = models.ForeignKey(Version, models.PROTECT, related_name="samples")
    seed = models.CharField(_("seed"), max_length=200)
    size = models.PositiveIntegerField(_("rows"))
    survey_digest = models.CharField(max_length=64, editable=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        names = {"rows": self.rows_noun, "version": self.version.full_name.lower()}
        return _("Sample of %(rows)s for %(version)s") % names

    @property
    def rows_noun(self) -> str:
        stated = self.version.snapshot.statement.records.values()
        kind = next(records.kind for records in stated if records.digest == self.survey_digest)
        return gettext(self.project.methodology.record_kinds[kind].rows_noun)


class PrivateNote(InProject):
    """A note for its author alone, and so kept out of the log, which every member can read."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="private_notes")
    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, related_name="private_notes")
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="private_notes"
    )
    text = ProseField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["period", "author"], name="one_note_each")]

    def __str__(self) -> str:
        return f"Private note {self.pk}"
