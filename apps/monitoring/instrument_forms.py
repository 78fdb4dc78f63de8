from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.calculation.engine.instruments import accuracy, error_found, measurable
from apps.calculation.language.entries import Address
from apps.common.fields import DayField, NumberField, TextField
from apps.common.stale import EditForm
from apps.common.uploads import UploadField

from .data import ProjectData
from .models import Instrument
from .services.instruments import InstrumentFields


def measure_choices(data: ProjectData, chosen: list[str]) -> dict[str, str]:
    """Return each measurable value and, for a column, each row that any period has."""
    choices = {}
    for target, (number, label) in measurable(data.methodology.monitored_parameters).items():
        choices[target] = _("%s, in every row") % label if number.table else label
        names = {
            str(entry.value)
            for entries in data.entries.values()
            for at, entry in entries.items()
            if at == Address(number.table, at.row, "name") and entry.value
        }
        names |= {link.partition(":")[2] for link in chosen if link.startswith(f"{target}:")}
        for name in sorted(names):
            values = {"label": label, "row": name}
            choices[f"{target}:{name}"] = _("%(label)s, for %(row)s") % values
    return choices


class InstrumentForm(EditForm[Instrument]):
    name = TextField(label=_("Name"), one_line=True)
    serial = TextField(label=_("Serial number"), one_line=True)
    accuracy = NumberField(
        accuracy,
        label=_("Maximum permissible error, in percent"),
        help_text=_("As on its plate or data sheet. The % sign may be left out."),
    )
    in_service_from = DayField(label=_("First day in service"))
    in_service_until = DayField(
        label=_("Last day in service"), required=False, help_text=_("Empty while it is in use.")
    )
    measures = forms.MultipleChoiceField(
        label=_("What it measures"), widget=forms.CheckboxSelectMultiple
    )

    class Meta:
        model = Instrument
        fields = tuple(InstrumentFields.__annotations__)

    def __init__(self, *args: Any, project: ProjectData, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = measure_choices(project, self.instance.measures)
        self.fields["measures"].choices = choices  # type: ignore[attr-defined]


class CalibrationForm(forms.Form):
    day = DayField(label=_("Calibrated on"))
    valid_until = DayField(label=_("Valid until"), help_text=_("The last day that it covers."))
    error_found = NumberField(
        error_found,
        label=_("Error found, in percent"),
        required=False,
        help_text=_("As the certificate states it, before any adjustment."),
    )
    certificate = TextField(label=_("Certificate number"), one_line=True, required=False)
    file = UploadField(label=_("Certificate"), required=False)
