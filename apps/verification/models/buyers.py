from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.errors import RefusedError
from apps.monitoring.models import Evidence
from apps.projects.fields import ExactDecimalField

from .versions import PeriodEvent


class BuyerLink(PeriodEvent):
    """Lets one buyer answer once, without an account. Only the link's hash is stored here."""

    logged_by_digest = ("token_hash",)

    buyer = models.CharField(_("buyer"), max_length=200)
    litres = ExactDecimalField(_("litres asked about"))  # in the sales unit, whatever that is
    email = models.EmailField(_("sent to"), blank=True)
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField(_("valid until"))

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return _("Request to %s") % self.buyer

    @property
    def is_live(self) -> bool:
        return self.expires_at > timezone.now()


class Confirmation(PeriodEvent):
    """A buyer's word, through a link or a letter. `by` is the verifier who obtained it."""

    refuses = ("UPDATE", "DELETE")

    buyer = models.CharField(_("buyer"), max_length=200)
    litres = ExactDecimalField(_("litres used in transport"))
    claims_no_credits = models.BooleanField(_("claims no credits for it"))
    signatory = models.CharField(_("signed by"), max_length=200)
    comment = models.TextField(_("comment"), blank=True)
    link = models.OneToOneField(BuyerLink, models.PROTECT, null=True, related_name="confirmation")
    letter = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="confirmations")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return _("Confirmation by %s") % self.buyer

    def require_valid(self) -> None:
        if self.litres is None or not self.litres.is_finite() or not 0 <= self.litres < 10**15:
            raise RefusedError("invalid", gettext("Must be 0 or more, and below 1e15."), "litres")
        if not (self.claims_no_credits or self.comment):
            message = gettext("Tick the statement on credits, or say in the comment why not.")
            raise RefusedError("required", message)
