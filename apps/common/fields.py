"""Form fields for text, numbers and days."""

from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from apps.calculation.language import numbers
from apps.calculation.language.dates import year_problem
from apps.calculation.language.parameters import Choice, Number, Parameter, YesNo
from apps.calculation.language.text import typed_text


class TextField(forms.CharField):
    """Text under the same rules as in a project file, so that an export can always be imported."""

    def __init__(self, *, one_line: bool = False, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput if one_line else forms.Textarea({"rows": 3}))
        super().__init__(**options)
        self.one_line = one_line

    def to_python(self, value: Any) -> str:
        try:
            return typed_text(super().to_python(value) or "", one_line=self.one_line)
        except numbers.BadValueError as error:
            raise ValidationError(str(error)) from None


class NumberField(forms.CharField):
    """A number in the user's format, with or without a unit. Gives it in the parameter's unit."""

    widget = forms.TextInput({"inputmode": "decimal"})

    def __init__(self, parameter: Number, **options: Any) -> None:
        super().__init__(**options)
        self.parameter = parameter.unconverted

    def prepare_value(self, value: Any) -> Any:
        return numbers.show(value) if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        try:
            return self.parameter.parse(text, numbers.active_format.get()).value if text else None
        except numbers.OtherFormatError as error:
            raise ValidationError(error.with_remedy) from None
        except numbers.BadValueError as error:
            raise ValidationError(str(error)) from None


def value_field(parameter: Parameter, **options: Any) -> forms.Field | None:
    """Make a field for a number, a choice or a yes/no. Left empty, it gives None."""
    if isinstance(parameter, Number):
        return NumberField(parameter, **options)
    if not isinstance(parameter, Choice | YesNo):
        return None
    answers = list(parameter.options) if isinstance(parameter, Choice) else [True, False]
    by_text = {str(answer): answer for answer in answers}
    choices = {"": "", **{text: parameter.show(answer) for text, answer in by_text.items()}}
    return forms.TypedChoiceField(choices=choices, coerce=by_text.get, empty_value=None, **options)


class DayField(forms.DateField):
    """A day as year-month-day only, which is what a date picker sends: 01/02 has two meanings."""

    input_formats = ("%Y-%m-%d",)
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and (message := year_problem(value)):
            raise ValidationError(message)
