from decimal import Decimal

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.monitoring.models import Evidence, MonitoringPeriod
from apps.projects.fields import ExactDecimalField

from .versions import OnVersion, ReviewEvent


class Finding(OnVersion):
    class Kind(models.TextChoices):
        CAR = "CAR", _("CAR: a mistake or a departure from the plan, to be corrected")
        CL = "CL", _("CL: information that is missing or unclear")
        FAR = "FAR", _("FAR: to be checked at the next verification")

    refuses = ("DELETE",)

    kind = models.CharField(max_length=3, choices=Kind, editable=False)
    number = models.PositiveIntegerField(editable=False)  # for each kind, across the project
    address = models.CharField(max_length=140, blank=True, editable=False)  # blank: the whole
    about = models.TextField(_("about"), blank=True)  # that value's name
    text = models.TextField(_("finding"))
    correct_value = ExactDecimalField(_("correct value"), null=True)
    correct_answer = models.JSONField(null=True)  # for a yes/no or a choice
    is_open = models.BooleanField(_("open"), default=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "kind", "number"], name="finding_numbered"),
            models.CheckConstraint(
                name="finding_on_a_period_or_a_design",
                condition=models.Q(version=None, period=None) ^ models.Q(design=None),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("finding", args=[self.project_id, self.pk])

    @property
    def correct(self) -> Decimal | bool | str | None:
        return self.correct_answer if self.correct_value is None else self.correct_value

    @correct.setter
    def correct(self, said: Decimal | bool | str | None) -> None:
        self.correct_value = said if isinstance(said, Decimal) else None
        self.correct_answer = None if isinstance(said, Decimal) else said


class Response(ReviewEvent):
    class Action(models.TextChoices):
        REPLY = "reply", _("Replied")
        CLOSE = "close", _("Closed it")
        WITHDRAW = "withdraw", _("Withdrew it")  # closed, and its correct value with it
        REOPEN = "reopen", _("Reopened it")

    refuses = ("UPDATE", "DELETE")

    period = models.ForeignKey(
        MonitoringPeriod, models.PROTECT, null=True, related_name="responses"
    )
    finding = models.ForeignKey(Finding, models.PROTECT, related_name="responses")
    action = models.CharField(_("action"), max_length=10, choices=Action)
    text = models.TextField(_("text"))
    attachment = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="responses")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return _("Response to %s") % self.finding
