"""How a version left the queue, and how its opinion was set aside."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from .versions import DesignVersion, PeriodEvent, ReviewEvent, Version


class Outcome(models.TextChoices):
    POSITIVE = "positive", _("Positive opinion")
    NEGATIVE = "negative", _("Negative opinion")
    RETURNED = "returned", _("Returned")
    RECALLED = "recalled", _("Recalled")


class BaseDecision(ReviewEvent):
    refuses = ("UPDATE", "DELETE")

    outcome = models.CharField(_("outcome"), max_length=10, choices=Outcome)
    comment = models.TextField(_("comment"), blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.version.full_name}: {self.get_outcome_display().lower()}"  # type: ignore[attr-defined]


class Decision(BaseDecision, PeriodEvent):
    version = models.OneToOneField(Version, models.PROTECT, related_name="decision")
    certified = models.PositiveBigIntegerField(_("tonnes certified"), null=True)  # of an opinion
    # Days without a valid calibration, for which no later one has a result.
    accepts_deviations = models.BooleanField(_("deviations accepted"), default=False)


class DesignDecision(BaseDecision):
    version = models.OneToOneField(DesignVersion, models.PROTECT, related_name="decision")


class Reopening(PeriodEvent):
    refuses = ("UPDATE", "DELETE")

    version = models.OneToOneField(Version, models.PROTECT, related_name="reopening")
    reason = models.TextField(_("reason"))

    def __str__(self) -> str:
        return _("Reopening of %s") % self.version.full_name.lower()


class DesignRevision(ReviewEvent):
    refuses = ("UPDATE", "DELETE")

    version = models.OneToOneField(DesignVersion, models.PROTECT, related_name="reopening")
    reason = models.TextField(_("reason"))

    def __str__(self) -> str:
        return _("Revision of %s") % self.version.full_name.lower()
