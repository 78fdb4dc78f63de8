from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.audit.models import Logged
from apps.projects.models import CreditingPeriod, Project

from .periods import Submittable
from .values import Addressed


class Evidence(Logged):
    """A stored file. It is never replaced: other bytes are other evidence."""

    refuses = ("UPDATE",)

    project = models.ForeignKey(Project, models.PROTECT, related_name="evidence")
    name = models.CharField(_("file name"), max_length=200)
    size = models.PositiveBigIntegerField(_("bytes"))
    sha256 = models.CharField("SHA-256", max_length=64)
    # Set only for the kinds that may be shown in the browser, judged by the bytes.
    media_type = models.CharField(max_length=40, blank=True, editable=False)
    file = models.FileField(max_length=200, editable=False)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["project", "sha256"], name="stored_once")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("evidence_file", args=[self.project_id, self.pk])


class Citation(Addressed):
    """Says that a file supports a value, a row or a whole table."""

    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="citations")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.address}: {self.evidence}"

    @classmethod
    def of(cls, submittable: Submittable) -> models.QuerySet[Self]:
        """Return its own citations, and those on the fixed values that it uses."""
        if isinstance(submittable, CreditingPeriod):
            shared = Q(crediting_period=None, period=None)
            return cls.objects.filter(Q(crediting_period=submittable) | shared)
        fixed = Q(crediting_period=None) | Q(crediting_period=submittable.crediting_period_id)
        return cls.objects.filter(Q(period=submittable) | (Q(period=None, part="") & fixed))
