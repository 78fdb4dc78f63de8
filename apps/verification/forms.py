from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.parameters import Number, Parameter
from apps.calculation.language.units import show_unit
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedCheck
from apps.common.digests import digest
from apps.common.fields import NumberField, TextField, value_field
from apps.common.stale import SeenForm
from apps.common.uploads import UploadField

from .models import Finding, Outcome, Response
from .services.samples import MAX_SAMPLE
from .services.submissions import submitted_part

_FIGURES_CHANGED = _("The figures have changed since you wrote this. Is it still right?")


class SubmitForm(SeenForm):
    """Nothing is required here, so that half-written explanations can be saved."""

    def __init__(
        self, data: Any, *, statement: Statement, shown: Statement, is_first: bool
    ) -> None:
        """`statement` is what would go on record, and `shown` the same in the user's format."""
        super().__init__(data and data.copy(), shows=submitted_part(statement))
        labels = {check.identity: str(check) for check in shown.warnings}
        asked = () if statement.design else statement.warnings
        self.warnings = {f"{_prefix(check)}{digest(check.identity)}": check for check in asked}
        self._outdated: set[str] = set()
        for name, warning in self.warnings.items():
            text = statement.explanation_of(warning)
            field = self.fields[name] = TextField(
                label=labels.get(warning.identity, str(warning)),
                initial=text or statement.outdated_explanation_of(warning),
                show_hidden_initial=True,
                required=False,
            )
            if field.initial and not text:
                self._outdated.add(name)
                field.help_text = _FIGURES_CHANGED
        self._moved = self._move_stranded_texts() if self.is_bound else []
        if not is_first:
            question = _("What has changed since the last version, and why")
            self.fields["reason"] = TextField(label=question, required=False)

    def _move_stranded_texts(self) -> list[str]:
        """Give a warning what was typed for it while its numbers were changed on another page."""
        data: Any = self.data
        stranded = [name for name in data if name not in self.warnings and data[name]]
        moved = []
        for name, warning in self.warnings.items():
            old = next((old for old in stranded if old.startswith(_prefix(warning))), None)
            if old and name not in data:
                stranded.remove(old)
                data[name], data[self.add_initial_prefix(name)] = data[old], ""
                moved.append(name)
        return moved

    def clean(self) -> None:
        for name in self._moved:
            self.add_error(name, str(_FIGURES_CHANGED))
            self.fields[name].help_text = ""

    def explanations(self, *, confirms_outdated: bool) -> dict[StatedCheck, str]:
        """Return what was typed. An untouched field must not undo what a colleague wrote."""
        names = set(self.changed_data) | (self._outdated if confirms_outdated else set())
        posted = (name for name in self.warnings if name in names and name in self.data)
        return {self.warnings[name]: self.cleaned_data[name] for name in posted}

    @property
    def has_unsaved_text(self) -> bool:
        typed = (self[name] for name in self.warnings if name in self.changed_data)
        return any(box.data and box.field.has_changed(box.initial, box.data) for box in typed)


def _prefix(warning: StatedCheck) -> str:
    return f"why_{digest(warning.kind)}_"


class DecisionForm(forms.Form):
    outcome = forms.TypedChoiceField(choices=Outcome.choices, coerce=Outcome)
    comment = TextField(
        label=_("Your statement"),
        required=False,
        help_text=_("It goes on record. Returning and a negative opinion need reasons."),
    )
    accepts_deviations = forms.BooleanField(
        label=_("I accept this as a deviation from the monitoring plan"), required=False
    )


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"))


class RecallForm(forms.Form):
    reason = TextField(label=_("Reason"), required=False)


class PrivateNoteForm(forms.Form):
    text = TextField(label=_("Private notes"), required=False, help_text=_("Only you see these."))


class FindingForm(forms.Form):
    kind = forms.TypedChoiceField(
        coerce=Finding.Kind, label=_("Kind"), choices=Finding.Kind.choices, widget=forms.RadioSelect
    )
    text = TextField(label=_("Finding"))

    def __init__(self, *args: Any, parameter: Parameter | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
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
    action = forms.TypedChoiceField(choices=Response.Action.choices, coerce=Response.Action)
    text = TextField(label=_("Your response"))
    file = UploadField(label=_("Attachment"), required=False)


class AskBuyerForm(forms.Form):
    email = forms.EmailField(
        label=_("The buyer's e-mail address"),
        required=False,
        help_text=_("Find it yourself; do not take it from the plant."),
    )


class ConfirmationForm(forms.Form):
    claims_no_credits = forms.BooleanField(
        label=_("The buyer claims no emission credits for this fuel"), required=False
    )
    signatory = TextField(label=_("Signed by (name and position)"), one_line=True)
    comment = TextField(label=_("Comment"), required=False)

    def __init__(self, *args: Any, methodology: Methodology, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        assert methodology.sales
        unit = methodology.sales.unit
        label = _("%s used in transport in the host country") % gettext(unit.plural).capitalize()
        self.fields = {"litres": NumberField(unit.number, label=label), **self.fields}


class LetterForm(ConfirmationForm):
    file = UploadField(label=_("The letter"))


class SampleForm(forms.Form):
    size = forms.IntegerField(
        label=_("Number of rows"), initial=30, min_value=1, max_value=MAX_SAMPLE
    )
    seed = TextField(
        label=_("Seed"), one_line=True, help_text=_("Any text. The same seed draws the same rows.")
    )
