import hashlib
from functools import cached_property
from typing import ClassVar, Self

import msgspec
from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from apps.calculation import statement
from apps.calculation.engine import Figures
from apps.calculation.inputs import Address, Entry
from apps.calculation.periods import Span
from apps.projects.fields import ExactDecimalField, ProseField
from apps.projects.models import CreditingPeriod, Project


class Snapshot(models.Model):
    """A period as it stood at one moment. Text, not JSON columns, so that its bytes are kept."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    statement_json = models.TextField()
    figures_json = models.TextField()  # the statement's figures again, for listing many periods
    project_file = models.TextField()

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    def __str__(self) -> str:
        return f"Snapshot {self.pk}"

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.statement_json.encode()).hexdigest()

    @cached_property
    def statement(self) -> statement.Statement:
        return statement.decode(self.statement_json)

    @cached_property
    def figures(self) -> Figures:
        return msgspec.json.decode(self.figures_json, type=Figures)


class MonitoringPeriod(models.Model):
    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        RETURNED = "returned", _("Returned")
        SUBMITTED = "submitted", _("Submitted")
        VERIFIED = "verified", _("Verified")

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    crediting_period = models.ForeignKey(CreditingPeriod, models.PROTECT, related_name="+")
    number = models.PositiveSmallIntegerField()  # from 1, across renewals
    start = models.DateField(_("first day"))
    end = models.DateField(_("last day"))
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    # Set while the period is frozen. Its figures then come from here and are not calculated.
    snapshot = models.OneToOneField(Snapshot, models.PROTECT, null=True, related_name="+")

    implementation = ProseField(
        _("what was implemented"), help_text=_("How the plant ran: start-up, stops, new equipment.")
    )
    deviations = ProseField(
        _("deviations, corrections and changes"),
        help_text=_("From the design document or the monitoring plan, with approval references."),
    )
    excess_explanation = ProseField(
        _("why reductions exceed the estimate"),
        help_text=_("Needed when the period does better than the ex-ante figure."),
    )

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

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
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def is_frozen(self) -> bool:
        return self.snapshot_id is not None


class Value(models.Model):
    """One entry of a monitoring period, of a crediting period or, with neither, of the project."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    crediting_period = models.ForeignKey(
        CreditingPeriod, models.CASCADE, null=True, related_name="+"
    )
    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, null=True, related_name="+")
    key = models.CharField(max_length=60)
    row = models.CharField(max_length=16, blank=True)
    column = models.CharField(max_length=60, blank=True)

    number = ExactDecimalField(null=True)  # in the catalogue's unit
    answer = models.JSONField(null=True)  # a yes/no, a choice or text
    given = ExactDecimalField(null=True)
    unit = models.CharField(max_length=30, blank=True)
    typed = models.TextField(blank=True)
    source = models.TextField(blank=True)
    comment = models.TextField(blank=True)
    unconfirmed = models.BooleanField(default=False)

    changed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    changed_at = models.DateTimeField(auto_now=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        ordering = ["pk"]  # which is also the order of a table's rows
        constraints = [
            models.CheckConstraint(
                name="value_has_one_owner", condition=Q(period=None) | Q(crediting_period=None)
            ),
            models.UniqueConstraint(
                name="one_value_per_period", fields=["period", "key", "row", "column"]
            ),
            models.UniqueConstraint(
                name="one_value_per_crediting", fields=["crediting_period", "key", "row", "column"]
            ),
            models.UniqueConstraint(
                name="one_value_per_project",
                fields=["project", "key", "row", "column"],
                condition=Q(period=None, crediting_period=None),
            ),
        ]

    def __str__(self) -> str:
        return str(self.address)

    @property
    def address(self) -> Address:
        return Address(self.key, self.row, self.column)

    @property
    def entry(self) -> Entry:
        value = self.answer if self.number is None else self.number
        return Entry(
            value, self.given, self.unit, self.typed, self.source, self.comment, self.unconfirmed
        )

    @entry.setter
    def entry(self, entry: Entry) -> None:
        is_answer = isinstance(entry.value, bool | str)
        self.answer = entry.value if is_answer else None
        self.number = None if isinstance(entry.value, bool | str) else entry.value
        self.given, self.unit, self.typed = entry.given, entry.unit, entry.typed
        self.source, self.comment = entry.source, entry.comment
        self.unconfirmed = entry.unconfirmed
