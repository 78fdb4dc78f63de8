from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.entries import Address
from apps.calculation.language.parameters import Number
from apps.calculation.language.units import show_unit
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedCheck
from apps.common.digests import digest
from apps.common.fields import NumberField, TextField, value_field
from apps.common.uploads import UploadField

from .models import Decision, Finding, Response

LITRES = Number(key="litres", label="", unit="l", other_units=("kl", "m3"))


class SubmitForm(forms.Form):
    """Nothing is required here, so that half-written explanations can be saved."""

    def __init__(
        self, *args: Any, statement: Statement, shown: Statement, is_first: bool, **kwargs: Any
    ) -> None:
        """`statement` is what would go on record, and `shown` the same in the user's format."""
        super().__init__(*args, **kwargs)
        labels = {check.identity: str(check) for check in shown.warnings}
        self.warnings = {f"why_{digest(check.identity)}": check for check in statement.warnings}
        for name, warning in self.warnings.items():
            field = self.fields[name] = TextField(
                label=labels.get(warning.identity, str(warning)),
                initial=statement.explanation_of(warning),
                required=False,
            )
            if not field.initial and (outdated := statement.outdated_explanation_of(warning)):
                field.initial = outdated
                field.help_text = _(
                    "The figures have changed since you wrote this. Is it still right?"
                )
        if not is_first:
            label = _("What has changed since the last version, and why")
            self.fields["reason"] = TextField(label=label, required=False)

    @property
    def explanations(self) -> dict[StatedCheck, str]:
        data = self.cleaned_data
        return {warning: data[name] for name, warning in self.warnings.items() if name in self.data}


class DecisionForm(forms.Form):
    outcome = forms.ChoiceField(
        choices=[each for each in Decision.Outcome.choices if each[0] != Decision.Outcome.RECALLED]
    )
    comment = TextField(
        label=_("Your statement"),
        required=False,
        help_text=_("It goes on record. Returning and a negative opinion need reasons."),
    )


class OpinionForm(DecisionForm):
    accepts_deviations = forms.BooleanField(
        label=_("I accept this as a deviation from the monitoring plan"), required=False
    )


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"))


class PrivateNoteForm(forms.Form):
    text = TextField(label=_("Private notes"), required=False, help_text=_("Only you see these."))


class FindingForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Kind"), choices=Finding.Kind.choices, widget=forms.RadioSelect
    )
    text = TextField(label=_("Finding"))

    def __init__(
        self, *args: Any, methodology: Methodology, address: str = "", **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        parameter = methodology.find(Address.parse(address))
        label = _("The correct value, if you know it")
        if parameter and (field := value_field(parameter, label=label, required=False)):
            self.fields["correct"] = field
        if isinstance(parameter, Number):
            hint = _(
                "As it should enter the equations, after any correction. In %s, or add a unit."
            )
            unit = show_unit(parameter.unit) or _("a plain fraction")
            self.fields["correct"].help_text = hint % unit


class ResponseForm(forms.Form):
    action = forms.ChoiceField(choices=Response.Action.choices)
    text = TextField(label=_("Your response"))
    file = UploadField(label=_("Attachment"), required=False)


class AskBuyerForm(forms.Form):
    email = forms.EmailField(
        label=_("The buyer's e-mail address"),
        required=False,
        help_text=_("Find it yourself; do not take it from the plant."),
    )


class ConfirmationForm(forms.Form):
    litres = NumberField(LITRES, label=_("Litres used in transport in the host country"))
    claims_no_credits = forms.BooleanField(
        label=_("The buyer claims no emission credits for this fuel"), required=False
    )
    signatory = TextField(label=_("Signed by (name and position)"), one_line=True)
    comment = TextField(label=_("Comment"), required=False)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors and not data["claims_no_credits"] and not data["comment"]:
            raise ValidationError(
                _("Tick the statement on credits, or say in the comment why not.")
            )
        return data


class LetterForm(ConfirmationForm):
    file = UploadField(label=_("The letter"))


class SampleForm(forms.Form):
    size = forms.IntegerField(label=_("Number of farms"), initial=30, min_value=1, max_value=1000)
    seed = TextField(
        label=_("Seed"), one_line=True, help_text=_("Any text. The same seed draws the same farms.")
    )
