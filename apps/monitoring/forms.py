from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.calculation.inputs import PERIOD_NOTES, ProjectInputs
from apps.calculation.project_file import MAX_BYTES, ProjectFileError, read_project
from apps.projects.edits import EditForm
from apps.projects.forms import DayInput
from apps.projects.uploads import UploadInput

from .models import MonitoringPeriod


class PeriodEndForm(forms.Form):
    end = DayInput(label=_("Last day"), help_text=_("A period lasts a year at most."))


class NewPeriodForm(PeriodEndForm):
    start = DayInput(widget=forms.HiddenInput)
    carry = forms.BooleanField(
        label=_("Start from the last period's factors and equipment"),
        help_text=_("You will confirm each one. Measured amounts are never copied."),
        required=False,
        initial=True,
    )

    def __init__(self, *args: Any, is_first: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if is_first:
            del self.fields["carry"]


class NotesForm(EditForm[MonitoringPeriod]):
    class Meta:
        model = MonitoringPeriod
        fields = PERIOD_NOTES


class ProjectFileForm(forms.Form):
    file = UploadInput(
        label=_("Project file"),
        help_text=_("A JSON file in the stillbook/1 format, of up to %d MB.")
        % (MAX_BYTES // 2**20),
        accept=".json,application/json",
    )

    def clean_file(self) -> ProjectInputs:
        try:
            return read_project(self.cleaned_data["file"].read(MAX_BYTES + 1))
        except ProjectFileError as error:
            raise ValidationError([str(problem) for problem in error.problems]) from None
