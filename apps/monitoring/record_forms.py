from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.language.numbers import plain
from apps.calculation.language.units import convert, show_unit
from apps.calculation.records.tables import Column, Rows, amount_in
from apps.common.fields import DayField, NumberField, TextField
from apps.common.stale import SeenForm


class RecordForm(SeenForm):
    """One row, in the units that its table came in. Without `cells` it is a new one."""

    def __init__(
        self, data: Any, *, columns: list[Column], rows: Rows, cells: tuple[str, ...] = ()
    ) -> None:
        super().__init__(data, shows=cells or len(rows))
        self.columns, self._stored = columns, cells or ("",) * len(columns)
        # A rate is edited as its total, which then does not depend on another field.
        self._units = [rows.unit_of(column).partition("/")[0] for column in columns]
        for index, column in enumerate(columns):
            # The first row decides which columns the table has.
            is_optional = column.weights or not (len(rows) or column.required or column.read)
            field = _field(column, self._stored[index], self._units[index])
            if "/" in rows.unit_of(column):
                field.help_text = _("The row's total, though the table shows it as a rate.")
            field.required = not (is_optional or column.may_be_empty)
            self.fields[f"cell_{index}"] = field
        label = _("Why it changes") if cells else _("Where it comes from, and why it is in no file")
        self.fields["reason"] = TextField(label=label, one_line=True)

    @property
    def cells(self) -> dict[str, str]:
        cells = {}
        for index, (column, unit) in enumerate(zip(self.columns, self._units, strict=True)):
            name = f"cell_{index}"
            value = self.cleaned_data[name]
            if not isinstance(value, Decimal):
                cells[column.key] = str(value or "")
            elif value == self.fields[name].initial:
                cells[column.key] = self._stored[index]
            else:
                cells[column.key] = plain(convert(value, unit, column.unit))
        return cells


def _field(column: Column, cell: str, unit: str) -> forms.Field:
    label = gettext(column.label) + (f" ({show_unit(unit)})" if unit else "")
    if column.number:
        initial = convert(Decimal(cell), column.unit, unit) if cell else None
        hint = _("A return has a minus sign.") if column.is_signed else ""
        number = amount_in(unit, within=column.number.range)
        return NumberField(number, label=label, initial=initial, help_text=hint)
    if column.calendar == "day":
        return DayField(label=label, initial=cell)
    if column.choices:
        choices = {"": "", **{key: gettext(name) for key, name in column.choices().items()}}
        return forms.ChoiceField(label=label, initial=cell, choices=choices)
    return TextField(label=label, initial=cell, one_line=True)
