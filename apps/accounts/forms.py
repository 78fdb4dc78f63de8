from django import forms
from django.contrib.auth.forms import BaseUserCreationForm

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


class AccountForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ("name", "number_format")
        widgets = {"number_format": forms.RadioSelect}
