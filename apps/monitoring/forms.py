from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.calculation.engine.inputs import PERIOD_NOTES, ProjectInputs
from apps.calculation.project_file import MAX_BYTES, ProjectFileError, parse_project
from apps.calculation.schemes.credits.scheme import CREDITS
from apps.common.fields import DayField
from apps.common.stale import EditForm
from apps.common.uploads import UploadField

from .models import MonitoringPeriod


class PeriodEndForm(forms.Form):
    end = DayField(label=_("Last day"), help_text=_("A period lasts a year at most."))


class NewPeriodForm(PeriodEndForm):
    start = DayField(widget=forms.HiddenInput)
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

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["picture"] = UploadField(
            label=_("Your own line diagram"),
            help_text=_("PNG or JPEG. Without one, it is drawn from your sources and instruments."),
            accept="image/png,image/jpeg",
            required=False,
        )
        self.fields["go"] = forms.CharField(widget=forms.HiddenInput, required=False)
        if self.instance.project.methodology.scheme is not CREDITS:
            self.fields["excess_explanation"].widget = forms.HiddenInput()  # it has no estimate
        if self.instance.diagram:
            label = _("Stop using %s") % self.instance.diagram
            self.fields["no_picture"] = forms.BooleanField(label=label, required=False)

    @property
    def diagram(self) -> Any:
        data = self.cleaned_data
        return data["picture"] or (False if data.get("no_picture") else None)


class ProjectFileForm(forms.Form):
    file = UploadField(
        label=_("Project file"),
        help_text=_("A JSON file in the stillbook/1 format, of up to %d MB.")
        % (MAX_BYTES // 2**20),
        accept=".json,application/json",
    )

    def clean_file(self) -> ProjectInputs:
        try:
            return parse_project(self.cleaned_data["file"].read(MAX_BYTES + 1))
        except ProjectFileError as error:
            raise ValidationError([str(problem) for problem in error.problems]) from None
