from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models

from apps.calculation.numbers import BadValueError
from apps.calculation.parameters import clean_text


class ProseInput(forms.CharField):
    """Text under the same rules as in a project file, so that an export can always be imported."""

    def __init__(self, *, one_line: bool = False, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput if one_line else forms.Textarea({"rows": 3}))
        super().__init__(**options)
        self.one_line = one_line

    def to_python(self, value: Any) -> str:
        try:
            return clean_text(super().to_python(value) or "", one_line=self.one_line)
        except BadValueError as error:
            raise ValidationError(str(error)) from None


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
