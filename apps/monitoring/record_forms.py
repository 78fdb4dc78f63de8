from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.language.numbers import plain
from apps.calculation.records.tables import Column
from apps.common.fields import DayField, NumberField, TextField
from apps.common.stale import SeenForm


class RecordForm(SeenForm):
    def __init__(self, data: Any, *, columns: list[Column], cells: tuple[str, ...]) -> None:
        super().__init__(data, shows=cells)
        self.columns = columns
        for index, (column, cell) in enumerate(zip(columns, cells, strict=True)):
            label = gettext(column.label) + (f" ({column.unit})" if column.unit else "")
            field: forms.Field = TextField(label=label, initial=cell, one_line=True)
            if column.number:
                initial = Decimal(cell) if cell else None
                required = not column.weights
                field = NumberField(column.number, label=label, initial=initial, required=required)
            elif column.calendar == "day":
                field = DayField(label=label, initial=cell)
            self.fields[f"cell_{index}"] = field
        self.fields["reason"] = TextField(label=_("Why it changes"), one_line=True)

    @property
    def cells(self) -> dict[str, str]:
        values = {c.key: self.cleaned_data[f"cell_{at}"] for at, c in enumerate(self.columns)}
        return {k: plain(v) if isinstance(v, Decimal) else str(v or "") for k, v in values.items()}
