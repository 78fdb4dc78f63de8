from django import forms
from django.forms.boundfield import BoundWidget
from django.utils.translation import gettext_lazy as _

from apps.calculation.engine.inputs import CreditingKind
from apps.calculation.engine.methodology import Methodology
from apps.calculation.methodologies import METHODOLOGIES
from apps.common.fields import DayField, TextField
from apps.common.stale import EditForm

from .creation import CreationForm
from .models import CreditingPeriod, Project, methodology_choices
from .roles import Role
from .services import EDITABLE_DETAILS


class CreditingForm(forms.Form):
    kind = forms.TypedChoiceField(
        coerce=CreditingKind,
        label=_("Kind of crediting period"),
        choices=CreditingPeriod._meta.get_field("kind").choices or (),
        initial=CreditingKind.RENEWABLE,
        widget=forms.RadioSelect,
    )
    start = DayField(label=_("First day of crediting"))
    years = forms.IntegerField(label=_("Length in years"), initial=7, min_value=1, max_value=10)


class NewProjectForm(CreationForm, CreditingForm):
    name = TextField(label=_("Project name"), one_line=True)
    methodology_key = forms.ChoiceField(
        label=_("Methodology"),
        choices=methodology_choices,
        widget=forms.RadioSelect({"class": "form-check-input"}),
        help_text=_("This cannot be changed later."),
    )
    host_country = Project._meta.get_field("host_country").formfield()

    field_order = ["name", "methodology_key", "host_country"]

    @property
    def methodologies(self) -> list[tuple[BoundWidget, Methodology, list[str]]]:
        """Each choice with the templates that may describe it: its own, or else the plain one."""
        described = "projects/methodologies/{}.html".format
        return [
            (radio, METHODOLOGIES[key], [described(key), described("any")])
            for radio in self["methodology_key"]
            for key in [radio.data["value"]]
        ]


class ProjectForm(EditForm[Project]):
    name = TextField(label=_("Project name"), one_line=True)

    class Meta:
        model = Project
        fields = EDITABLE_DETAILS
        widgets = {
            "reference": forms.Textarea({"rows": 1}),
            "design_document": forms.Textarea({"rows": 1}),
        }


class DeletionForm(forms.Form):
    name = forms.CharField(
        label=_("To confirm, type the project's name"),
        widget=forms.TextInput({"autocomplete": "off"}),
    )


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(
        coerce=Role, label=_("Role"), choices=Role.choices, initial=Role.STAFF
    )


class NewMemberForm(RoleForm):
    user = forms.EmailField(label=_("E-mail address"))

    field_order = ["user", "role"]
