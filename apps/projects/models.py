from datetime import date
from typing import ClassVar, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from apps.audit.models import Logged, Place
from apps.calculation.countries import country_names
from apps.calculation.engine.inputs import CreditingKind
from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.dates import Span, end_of_years
from apps.calculation.language.text import MAX_NAME
from apps.calculation.methodologies import METHODOLOGIES
from apps.common.errors import RefusedError

from .fields import ProseField
from .roles import Permission, Role


def methodology_choices() -> dict[str, str]:
    return {key: str(_(methodology.name)) for key, methodology in METHODOLOGIES.items()}


class Project(Logged):
    is_data = True

    name = models.CharField(_("project name"), max_length=MAX_NAME)
    methodology_key = models.CharField(_("methodology"), max_length=40, choices=methodology_choices)
    host_country = models.CharField(_("host country"), max_length=2, choices=country_names)

    scale = models.CharField(
        _("scale"),
        max_length=10,
        default="regular",
        choices={"regular": _("Regular"), "small": _("Small-scale"), "micro": _("Microscale")},
        help_text=_("As registered. It sets the verifier's materiality threshold."),
    )

    requires_two_factor = models.BooleanField(_("requires two-factor sign-in"), default=False)
    is_archived = models.BooleanField(_("archived"), default=False)

    reference = ProseField(_("reference number"), help_text=_("As registered, if it is."))
    design_document = ProseField(_("design document version"))
    participants = ProseField(_("participants"))
    location = ProseField(_("location"))
    purpose = ProseField(_("purpose"), help_text=_("What the plant does, for the report."))

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="pk")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def place(self) -> Place:
        return Place(self.pk)

    @property
    def methodology(self) -> Methodology:
        return METHODOLOGIES[self.methodology_key]

    @property
    def file_stem(self) -> str:
        """The start of a download's name: letters, digits and hyphens only."""
        return slugify(self.name)[:60].strip("-_") or f"project-{self.pk}"


class Member(Logged):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")
    role = models.CharField(_("role"), max_length=10, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]

    def __str__(self) -> str:
        return f"{self.user} <{self.user.email}>"

    def has_role_for(self, permission: Permission) -> bool:
        return self.role in permission.roles

    def may(self, permission: Permission) -> bool:
        """Say if the role allows it now: an archived project is read-only for everyone."""
        return self.has_role_for(permission) and (
            permission.outlasts_archiving or not self.project.is_archived
        )

    @property
    def lacks_two_factor(self) -> bool:
        return self.project.requires_two_factor and not self.user.has_two_factor

    @property
    def can(self) -> dict[str, bool]:
        """The permissions by name, for templates: `member.can.enter_data`."""
        return {permission.value: self.may(permission) for permission in Permission}


class Creation(models.Model):
    """Remembers which request made a project, so that repeating the request makes no second."""

    member = models.OneToOneField(Member, models.CASCADE, related_name="creation")
    key = models.CharField(max_length=64, unique=True)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="member__project")

    def __str__(self) -> str:
        return self.key


class Invitation(Logged):
    """A link for someone without an account. Only the link's hash is stored here."""

    logged_by_digest = ("token_hash",)

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    by = models.ForeignKey(Member, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("e-mail address"))
    role = models.CharField(_("role"), max_length=10, choices=Role)
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField(_("valid until"))

    class Meta:
        ordering = ["email"]
        constraints = [models.UniqueConstraint(fields=["project", "email"], name="invited_once")]

    def __str__(self) -> str:
        return _("Invitation to %s") % self.email


class DesignStatus(models.TextChoices):
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Submitted")
    RETURNED = "returned", _("Being revised")
    VALIDATED = "verified", _("Validated")
    REJECTED = "rejected", _("Negative opinion")


class CreditingPeriod(Logged):
    is_data = True
    edit_permission = reopen_permission = Permission.MANAGE

    project = models.ForeignKey(Project, models.CASCADE, related_name="crediting_periods")
    number = models.PositiveSmallIntegerField(editable=False)
    kind = models.CharField(
        _("kind of crediting period"),
        max_length=10,
        default=CreditingKind.RENEWABLE.value,
        choices={
            CreditingKind.RENEWABLE.value: _("Renewable: up to 7 years, three in all"),
            CreditingKind.FIXED.value: _("Fixed: up to 10 years, no renewal"),
        },
    )
    start = models.DateField(_("first day of crediting"))
    years = models.PositiveSmallIntegerField(_("length in years"), default=7)
    design_status = models.CharField(
        _("design"), max_length=10, choices=DesignStatus, default=DesignStatus.DRAFT
    )

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="crediting_numbered_once")
        ]

    def __str__(self) -> str:
        return _("Crediting period %d") % self.number

    def get_absolute_url(self) -> str:
        return self.url("fixed")

    def url(self, name: str, *arguments: object) -> str:
        return reverse(name, args=[self.project_id, self.number, *arguments])

    @property
    def is_frozen(self) -> bool:
        """Whether its dates, assessment, fixed values and estimate are as the verifier got them."""
        return self.design_status not in (DesignStatus.DRAFT, DesignStatus.RETURNED)

    @property
    def has_opinion(self) -> bool:
        return self.design_status in (DesignStatus.VALIDATED, DesignStatus.REJECTED)

    def require_valid(self) -> None:
        if not 1 <= self.years <= CreditingKind.FIXED.max_years:
            raise RefusedError("calendar", str(_("Must be from 1 to 10.")), "years")

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def end(self) -> date:
        return end_of_years(self.start, self.years)
