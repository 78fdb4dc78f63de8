import gzip
import hashlib
from functools import cached_property

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.audit.models import Logged, Place, State
from apps.calculation.engine.figures import Figures
from apps.calculation.language.dates import Span
from apps.calculation.statement import schema
from apps.calculation.statement.schema import decode_figures
from apps.projects.fields import ProseField
from apps.projects.models import CreditingPeriod, Project
from apps.projects.roles import Permission


def fingerprint_of(statement_json: bytes, project_file: bytes) -> str:
    """Return the hash of the two files' hashes, so that anyone can redo it with sha256sum."""
    parts = "".join(hashlib.sha256(part).hexdigest() for part in (statement_json, project_file))
    return hashlib.sha256(parts.encode()).hexdigest()


class Snapshot(Logged):
    """A period or a design as it was submitted. Text, not JSON, so that its bytes are kept."""

    refuses = ("UPDATE", "DELETE")
    logged_by_digest = ("statement_json", "figures_json", "project_file_gzip")

    project = models.ForeignKey(Project, models.PROTECT, related_name="snapshots")
    statement_json = models.TextField()
    figures_json = models.TextField()  # the statement's figures again, for listing many periods
    project_file_gzip = models.BinaryField()
    fingerprint = models.CharField(_("fingerprint"), max_length=64)

    def __str__(self) -> str:
        if self.statement.design:
            return _("Frozen design of crediting period %d") % self.statement.crediting.number
        return _("Frozen copy of period %d") % self.statement.number

    @cached_property
    def statement(self) -> schema.Statement:
        return schema.decode(self.statement_json)

    @cached_property
    def figures(self) -> Figures:
        return decode_figures(self.figures_json)

    @property
    def project_file(self) -> bytes:
        return gzip.decompress(self.project_file_gzip)


class SnapshotFile(Logged):
    """Holds on to evidence that a snapshot cites."""

    refuses = ("UPDATE", "DELETE")

    project = models.ForeignKey(Project, models.PROTECT, related_name="snapshot_files")
    snapshot = models.ForeignKey(Snapshot, models.PROTECT, related_name="snapshot_files")
    evidence = models.ForeignKey(
        "monitoring.Evidence", models.PROTECT, related_name="snapshot_files"
    )

    def __str__(self) -> str:
        return _("Frozen evidence: %s") % self.evidence


class MonitoringPeriod(Logged):
    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        RETURNED = "returned", _("To be corrected")
        SUBMITTED = "submitted", _("Submitted")
        VERIFIED = "verified", _("Verified")
        REJECTED = "rejected", _("Negative opinion")

    is_data = True
    edit_permission, reopen_permission = Permission.ENTER_DATA, Permission.REOPEN

    project = models.ForeignKey(Project, models.CASCADE, related_name="periods")
    crediting_period = models.ForeignKey(CreditingPeriod, models.PROTECT, related_name="periods")
    number = models.PositiveSmallIntegerField(editable=False)  # from 1, across renewals
    start = models.DateField(_("first day"))
    end = models.DateField(_("last day"))
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.DRAFT)
    # Set while the period is frozen. Its figures then come from here and are not calculated.
    snapshot = models.OneToOneField(Snapshot, models.PROTECT, null=True, related_name="period")
    is_reopened = models.BooleanField(default=False, editable=False)  # until its next opinion

    implementation = ProseField(
        _("what was implemented"), help_text=_("How the plant ran: start-up, stops, new equipment.")
    )
    data_flow = ProseField(
        _("data flow"), help_text=_("How a reading gets from the meter or the farm to this record.")
    )
    roles = ProseField(_("roles"), help_text=_("Who measures, who enters and who checks."))
    quality_control = ProseField(
        _("quality assurance and control"),
        help_text=_("Cross-checks, training, and what happens when a meter fails."),
    )
    diagram = models.ForeignKey(
        "monitoring.Evidence", models.PROTECT, null=True, related_name="diagram_of"
    )
    deviations = ProseField(
        _("deviations, corrections and changes"),
        help_text=_("From the design document or the monitoring plan, with approval references."),
    )
    excess_explanation = ProseField(
        _("why reductions exceed the estimate"),
        help_text=_("Needed when the period does better than the ex-ante figure."),
    )
    explanations = models.JSONField(default=dict)  # by the warning's identity

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="period_numbered_once"),
            models.CheckConstraint(
                name="frozen_unless_editable",
                condition=Q(status__in=["draft", "returned"], snapshot=None)
                | (~Q(status__in=["draft", "returned"]) & Q(snapshot__isnull=False)),
            ),
        ]

    def __str__(self) -> str:
        return _("Period %d") % self.number

    def get_absolute_url(self) -> str:
        return self.url("period")

    def url(self, name: str, *arguments: object) -> str:
        return reverse(name, args=[self.project_id, self.number, *arguments])

    @property
    def place(self) -> Place:
        return Place(self.project_id, self.pk)

    @classmethod
    def readable(cls, state: State) -> dict[str, str]:
        explanations = state.get("explanations", {}).items()
        named = {str(_("Explanation of %s")) % warning: text for warning, text in explanations}
        return {**super().readable(state), **named}

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def is_frozen(self) -> bool:
        return self.snapshot_id is not None

    @property
    def is_over(self) -> bool:
        return self.end < timezone.localdate()

    @property
    def is_rejected(self) -> bool:
        return self.status == self.Status.REJECTED

    @property
    def has_opinion(self) -> bool:
        return self.status in (self.Status.VERIFIED, self.Status.REJECTED)


# What is submitted as a whole: a period, or a crediting period's design.
Submittable = MonitoringPeriod | CreditingPeriod
