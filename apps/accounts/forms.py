from typing import Any, cast

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm
from django.utils.translation import gettext_lazy as _

from . import time_zones
from .models import User


class FirstAdministratorForm(BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ("name", "email")


class InvitedAccountForm(BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ("name",)


class NewAccountForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ("name", "email", "is_administrator")


class AddressForm(forms.Form):
    email = forms.EmailField(label=_("New e-mail address"), max_length=254)


class AccountForm(forms.ModelForm[User]):
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        required=False,
        help_text=_("For times on pages. Reports, and the day on which a period ends, are in UTC."),
    )

    class Meta:
        model = User
        fields = ("name", "number_format", "time_zone")
        widgets = {"number_format": forms.RadioSelect}

    def __init__(self, data: Any, *, instance: User) -> None:
        super().__init__(data, instance=instance)
        unknown = [] if instance.time_zone else [("", _("As my browser says at the next sign-in"))]
        cast(forms.ChoiceField, self.fields["time_zone"]).choices = unknown + time_zones.choices()

    def save(self, commit: bool = True) -> User:
        # These columns only, or it could undo what an administrator did a moment ago.
        self.instance.awaits_number_format = False
        self.instance.save(update_fields=[*self.fields, "awaits_number_format"])
        return self.instance
