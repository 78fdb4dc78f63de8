from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.audit.models import Logged, State
from apps.calculation.engine import instruments
from apps.calculation.language.parameters import Number
from apps.common.errors import RefusedError
from apps.projects.fields import ExactDecimalField
from apps.projects.models import Project

from .evidence import Evidence


def kind_choices() -> dict[str, str]:
    return {key: str(_(label)) for key, label in instruments.KINDS.items()}


def _must_be(number: Number) -> str:
    return gettext("Must be %s.") % number.range.describe(number.unit)


class Instrument(Logged):
    is_data = True

    project = models.ForeignKey(Project, models.CASCADE, related_name="instruments")
    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=20, choices=kind_choices, default="meter")
    serial = models.CharField(_("serial number"), max_length=200)
    accuracy = ExactDecimalField(_("maximum permissible error, %"))
    in_service_from = models.DateField(_("first day in service"))
    in_service_until = models.DateField(_("last day in service"), null=True, blank=True)
    measures = models.JSONField(_("what it measures"), default=list)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.name} ({self.serial})"

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.project_id, self.pk])

    def require_valid(self) -> None:
        if not instruments.accuracy.accepts(self.accuracy):
            raise RefusedError("invalid", _must_be(instruments.accuracy), "accuracy")
        if self.in_service_until and self.in_service_until < self.in_service_from:
            message = gettext("Cannot be before the first day in service.")
            raise RefusedError("invalid", message, "in_service_until")
        targets = instruments.measurable(self.project.methodology.monitored_parameters)
        if not all(instruments.is_target(measure, targets) for measure in self.measures):
            message = gettext("There is no such value here.")
            raise RefusedError("invalid_choice", message, "measures")

    @classmethod
    def readable(cls, state: State) -> dict[str, str]:
        return {**super().readable(state), str(_("Measures")): ", ".join(state.get("measures", ()))}

    def as_input(self, calibrations: list["Calibration"]) -> instruments.Instrument:
        assert self.accuracy is not None
        about = (self.name, self.kind, self.serial, self.accuracy)
        service = (self.in_service_from, self.in_service_until)
        done = tuple(calibration.as_input() for calibration in calibrations)
        return instruments.Instrument(*about, *service, tuple(self.measures), done)


class Calibration(Logged):
    is_data = True

    project = models.ForeignKey(Project, models.CASCADE, related_name="calibrations")
    instrument = models.ForeignKey(Instrument, models.CASCADE, related_name="calibrations")
    day = models.DateField(_("calibrated on"))
    valid_until = models.DateField(_("valid until"))
    error_found = ExactDecimalField(_("error found, %"), null=True, blank=True)
    certificate = models.CharField(_("certificate number"), max_length=200, blank=True)
    evidence = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="calibrations")

    class Meta:
        ordering = ["day", "pk"]

    def __str__(self) -> str:
        return _("Calibration of %s") % self.instrument

    def require_valid(self) -> None:
        if self.error_found is not None and not instruments.error_found.accepts(self.error_found):
            raise RefusedError("invalid", _must_be(instruments.error_found), "error_found")
        if self.valid_until < self.day:
            message = gettext("Cannot be before the day of the calibration.")
            raise RefusedError("invalid", message, "valid_until")

    def as_input(self) -> instruments.Calibration:
        has_file = self.evidence_id is not None
        days = (self.day, self.valid_until)
        return instruments.Calibration(*days, self.error_found, self.certificate, has_file)
