from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.inputs import Entry, Month
from apps.calculation.numbers import BadValueError, plain
from apps.calculation.parameters import Number
from apps.calculation.periods import Span, month_label
from apps.calculation.records.tables import Column
from apps.calculation.units import convert, show_unit
from apps.projects.fields import NumberInput, ProseInput
from apps.projects.forms import DayInput


class RecordForm(forms.Form):
    def __init__(
        self, *args: Any, columns: list[Column], cells: tuple[str, ...], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.columns = columns
        for index, (column, cell) in enumerate(zip(columns, cells, strict=True)):
            label = gettext(column.label) + (f" ({column.unit})" if column.unit else "")
            field: forms.Field = ProseInput(label=label, initial=cell, one_line=True)
            if column.number:
                initial = Decimal(cell) if cell else None
                field = NumberInput(
                    column.number, label=label, initial=initial, required=not column.weights
                )
            elif column.key == "date":
                field = DayInput(label=label, initial=cell)
            self.fields[f"cell_{index}"] = field
        self.fields["reason"] = ProseInput(label=_("Why it changes"), one_line=True)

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


class MonthRow(NamedTuple):
    name: str
    fields: list[forms.BoundField]


def _name(part: Span) -> str:
    if part == part.whole_month:
        return month_label(part)
    return ngettext(
        "%(month)s (%(days)d day only)", "%(month)s (%(days)d days only)", part.days
    ) % {
        "month": month_label(part),
        "days": part.days,
    }


class ReadingsForm(forms.Form):
    def __init__(
        self, data: Any, *, number: Number, span: Span, entry: Entry, **kwargs: Any
    ) -> None:
        super().__init__(data, **kwargs)
        stored = {month.month: month for month in entry.months}
        shown = entry.months[0].unit if entry.months else entry.unit or number.unit
        units = {unit: show_unit(unit) for unit in (*number.units, shown)}
        self.fields["unit"] = forms.ChoiceField(label=_("Unit"), choices=units, initial=shown)
        self.unit = data["unit"] if data and data.get("unit") in units else shown
        monthly = Number(key=number.key, label=number.label, unit=self.unit)
        self.names = {f"{part.start:%Y-%m}": _name(part) for part in span.months()}
        # Months that the period no longer covers stay in view, so that they can be cleared.
        self.names |= {
            key: _("%s, outside the period") % key for key in stored if key not in self.names
        }
        for key in self.names:
            month = stored.get(key, Month(key, shown))
            for part, amount in (("reading", month.reading), ("receipt", month.receipt)):
                initial = None if amount is None else convert(amount, month.unit, shown)
                self.fields[f"{part}_{key}"] = NumberInput(monthly, required=False, initial=initial)
            self.fields[f"gap_{key}"] = ProseInput(
                one_line=True, required=False, initial=month.gap_reason
            )

    @property
    def rows(self) -> list[MonthRow]:
        return [
            MonthRow(name, [self[f"{part}_{key}"] for part in ("reading", "receipt", "gap")])
            for key, name in self.names.items()
        ]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for key in self.names:
            if data.get(f"gap_{key}") and data.get(f"reading_{key}", 0) is None:
                self.add_error(f"reading_{key}", _("State a conservative value for this gap."))
        return data

    @property
    def months(self) -> tuple[Month, ...]:
        data = self.cleaned_data
        months = (
            Month(
                key, self.unit, data[f"reading_{key}"], data[f"receipt_{key}"], data[f"gap_{key}"]
            )
            for key in sorted(self.names)
        )
        return tuple(month for month in months if month != Month(month.month, self.unit))
