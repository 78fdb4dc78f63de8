from decimal import Decimal
from typing import Any

from django import forms
from django.db import models

from apps.common.fields import TextField


class ProseField(models.TextField[str, str]):
    def __init__(self, *args: Any, **options: Any) -> None:
        options.setdefault("blank", True)
        super().__init__(*args, **options)

    def deconstruct(self) -> Any:
        name, path, args, options = super().deconstruct()
        return name, path, args, {**options, "blank": self.blank}

    def formfield(self, *args: Any, **options: Any) -> Any:
        defaults: dict[str, Any] = {"form_class": TextField, "widget": forms.Textarea({"rows": 3})}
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
