from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.calculation.engine.inputs import PROJECT_DETAILS, CreditingKind
from apps.calculation.schemes.credits.calendar import CreditingPlan, calendar_problems
from apps.common.fields import DayField, TextField

from .edits import EditForm
from .models import CreditingPeriod, Project, methodology_choices
from .roles import Role


class CreditingForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Kind of crediting period"),
        choices=CreditingPeriod._meta.get_field("kind").choices or (),
        initial=CreditingKind.RENEWABLE,
        widget=forms.RadioSelect,
    )
    start = DayField(label=_("First day of crediting"))
    years = forms.IntegerField(label=_("Length in years"), initial=7, min_value=1, max_value=10)


class NewProjectForm(CreditingForm):
    name = TextField(label=_("Project name"), one_line=True)
    methodology_key = forms.ChoiceField(
        label=_("Methodology"),
        choices=methodology_choices,
        widget=forms.RadioSelect,
        help_text=_("This cannot be changed later."),
    )
    host_country = Project._meta.get_field("host_country").formfield()

    field_order = ["name", "methodology_key", "host_country"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors:
            plan = CreditingPlan(CreditingKind(data["kind"]), data["start"], data["years"], ())
            for problem in calendar_problems([plan]):
                self.add_error(problem.key, problem.message)
        return data


class ProjectForm(EditForm[Project]):
    name = TextField(label=_("Project name"), one_line=True)

    class Meta:
        model = Project
        fields = ("name", "host_country", "scale", *PROJECT_DETAILS)
        widgets = {
            "reference": forms.Textarea({"rows": 1}),
            "design_document": forms.Textarea({"rows": 1}),
        }


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.STAFF)


class NewMemberForm(RoleForm):
    user = forms.EmailField(label=_("E-mail address"))

    field_order = ["user", "role"]
