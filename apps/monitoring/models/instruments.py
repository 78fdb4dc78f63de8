from typing import ClassVar, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from apps.audit.models import Logged, State
from apps.calculation.engine import instruments
from apps.projects.fields import ExactDecimalField
from apps.projects.models import Project

from .evidence import Evidence


def kind_choices() -> dict[str, str]:
    return {key: str(_(label)) for key, label in instruments.KINDS.items()}


class Instrument(Logged):
    is_data = True

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=20, choices=kind_choices, default="meter")
    serial = models.CharField(_("serial number"), max_length=200)
    accuracy = ExactDecimalField(_("maximum permissible error, %"))
    in_service_from = models.DateField(_("first day in service"))
    in_service_until = models.DateField(_("last day in service"), null=True, blank=True)
    measures = models.JSONField(_("what it measures"), default=list)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.name} ({self.serial})"

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.project_id, self.pk])

    @classmethod
    def readable(cls, state: State) -> dict[str, str]:
        return {**super().readable(state), str(_("Measures")): ", ".join(state.get("measures", ()))}

    def as_input(self, calibrations: list["Calibration"]) -> instruments.Instrument:
        assert self.accuracy is not None
        return instruments.Instrument(
            self.name,
            self.kind,
            self.serial,
            self.accuracy,
            self.in_service_from,
            self.in_service_until,
            tuple(self.measures),
            tuple(each.as_input() for each in calibrations),
        )


class Calibration(Logged):
    is_data = True

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    instrument = models.ForeignKey(Instrument, models.CASCADE, related_name="+")
    day = models.DateField(_("calibrated on"))
    valid_until = models.DateField(_("valid until"))
    error_found = ExactDecimalField(_("error found, %"), null=True, blank=True)
    certificate = models.CharField(_("certificate number"), max_length=200, blank=True)
    evidence = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        ordering = ["day", "pk"]

    def __str__(self) -> str:
        return _("Calibration of %s") % self.instrument

    def as_input(self) -> instruments.Calibration:
        has_file = self.evidence_id is not None
        return instruments.Calibration(
            self.day, self.valid_until, self.error_found, self.certificate, has_file
        )
