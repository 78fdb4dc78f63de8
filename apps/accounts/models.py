from functools import cached_property
from typing import ClassVar

from django.apps import apps
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.calculation.language.numbers import NumberFormat


class UserManager(BaseUserManager["User"]):
    def create_user(
        self, email: str, name: str, password: str | None = None, *, is_administrator: bool = False
    ) -> "User":
        user = User(email=email.lower(), name=name, is_administrator=is_administrator)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, name: str, password: str | None = None) -> "User":
        return self.create_user(email, name, password, is_administrator=True)


class User(AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=200)
    number_format = models.CharField(
        _("how you write numbers"),
        max_length=5,
        choices=[(style.value, style.example) for style in NumberFormat],
        default=NumberFormat.POINT.value,
    )
    # True until a new account's first sign-in, at which its browser proposes the format.
    awaits_number_format = models.BooleanField(default=False, editable=False)
    time_zone = models.CharField(_("time zone"), max_length=64, blank=True)  # blank until known
    is_active = models.BooleanField(default=True)
    is_administrator = models.BooleanField(
        _("administrator"),
        default=False,
        help_text=_("Can create and change accounts. This gives no role in any project."),
    )

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def has_two_factor(self) -> bool:
        return bool(apps.get_model("mfa.Authenticator").objects.filter(user=self).exists())

    def clean(self) -> None:
        super().clean()
        self.email = self.email.lower()


class FormerAddress(models.Model):
    """An address that an account has given up. The log names it, so nobody else may take it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="former_addresses")
    email = models.EmailField(unique=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.email
