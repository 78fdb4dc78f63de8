from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from apps.calculation.numbers import (
    BadValueError,
    OtherFormatError,
    active_format,
    read_typed,
    show,
)
from apps.calculation.parameters import Choice, Number, Parameter, YesNo, typed_text


class ProseInput(forms.CharField):
    """Text under the same rules as in a project file, so that an export can always be imported."""

    def __init__(self, *, one_line: bool = False, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput if one_line else forms.Textarea({"rows": 3}))
        super().__init__(**options)
        self.one_line = one_line

    def to_python(self, value: Any) -> str:
        try:
            return typed_text(super().to_python(value) or "", one_line=self.one_line)
        except BadValueError as error:
            raise ValidationError(str(error)) from None


class NumberInput(forms.CharField):
    """A number in the user's format, with or without a unit. Gives it in the parameter's unit."""

    widget = forms.TextInput({"inputmode": "decimal"})

    def __init__(self, parameter: Number, **options: Any) -> None:
        super().__init__(**options)
        self.parameter = parameter

    def prepare_value(self, value: Any) -> Any:
        return show(value) if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        try:
            return (
                self.parameter.converted(*read_typed(text, active_format.get())) if text else None
            )
        except OtherFormatError as error:
            question = _("If you mean %s, type that.") % show(error.reading)
            raise ValidationError(f"{error} {question}") from None
        except BadValueError as error:
            raise ValidationError(str(error)) from None


def value_input(parameter: Parameter, **options: Any) -> forms.Field | None:
    """For a number, a choice or a yes/no. Left empty, it gives None."""
    if isinstance(parameter, Number):
        return NumberInput(parameter, **options)
    if not isinstance(parameter, Choice | YesNo):
        return None
    answers = list(parameter.options) if isinstance(parameter, Choice) else [True, False]
    by_text = {str(answer): answer for answer in answers}
    choices = {"": "", **{text: parameter.show(answer) for text, answer in by_text.items()}}
    return forms.TypedChoiceField(choices=choices, coerce=by_text.get, empty_value=None, **options)


class ProseField(models.TextField[str, str]):
    def __init__(self, *args: Any, **options: Any) -> None:
        options.setdefault("blank", True)
        super().__init__(*args, **options)

    def deconstruct(self) -> Any:
        name, path, args, options = super().deconstruct()
        return name, path, args, {**options, "blank": self.blank}

    def formfield(self, *args: Any, **options: Any) -> Any:
        defaults: dict[str, Any] = {"form_class": ProseInput, "widget": forms.Textarea({"rows": 3})}
        return super().formfield(**(defaults | options))


class ExactDecimalField(models.Field[Decimal | None, Decimal | None]):
    """A decimal stored as its digits: SQLite would turn a decimal column into floats."""

    def get_internal_type(self) -> str:
        return "TextField"

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def from_db_value(self, value: str | None, *context: Any) -> Decimal | None:
        return self.to_python(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else f"{Decimal(value):f}"
