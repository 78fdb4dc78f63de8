from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.language.numbers import BadValueError, plain
from apps.calculation.records.tables import Column
from apps.common.fields import DayField, NumberField, TextField


class RecordForm(forms.Form):
    def __init__(
        self, *args: Any, columns: list[Column], cells: tuple[str, ...], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.columns = columns
        for index, (column, cell) in enumerate(zip(columns, cells, strict=True)):
            label = gettext(column.label) + (f" ({column.unit})" if column.unit else "")
            field: forms.Field = TextField(label=label, initial=cell, one_line=True)
            if column.number:
                initial = Decimal(cell) if cell else None
                field = NumberField(
                    column.number, label=label, initial=initial, required=not column.weights
                )
            elif column.key == "date":
                field = DayField(label=label, initial=cell)
            self.fields[f"cell_{index}"] = field
        self.fields["reason"] = TextField(label=_("Why it changes"), one_line=True)

    def clean(self) -> dict[str, Any]:
        self.cells = {}
        for index, column in enumerate(self.columns):
            value = self.cleaned_data.get(f"cell_{index}")
            text = plain(value) if isinstance(value, Decimal) else str(value or "")
            try:
                self.cells[column.key] = column.read(text) if column.read and text else text
            except BadValueError as error:
                self.add_error(f"cell_{index}", str(error))
        return self.cleaned_data
