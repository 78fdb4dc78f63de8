from django import forms
from django.utils.translation import gettext_lazy as _

from apps.projects.fields import ProseInput

from .models import Decision


class SubmitForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput)


class DecisionForm(forms.Form):
    outcome = forms.ChoiceField(choices=Decision.Outcome.choices)
    comment = ProseInput(label=_("Comment"), required=False)
