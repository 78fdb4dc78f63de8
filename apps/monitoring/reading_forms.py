from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from apps.calculation.language.dates import Span, month_label
from apps.calculation.language.entries import Entry, Month
from apps.calculation.language.parameters import Number
from apps.calculation.language.units import convert, show_unit
from apps.common.fields import NumberField, TextField
from apps.common.stale import SeenForm


class MonthRow(NamedTuple):
    name: str
    fields: list[forms.BoundField]


def _name(part: Span) -> str:
    if part == part.whole_month:
        return month_label(part)
    name = ngettext("%(month)s (%(days)d day only)", "%(month)s (%(days)d days only)", part.days)
    return name % {"month": month_label(part), "days": part.days}


class ReadingsForm(SeenForm):
    def __init__(self, data: Any, *, number: Number, span: Span, entry: Entry) -> None:
        super().__init__(data, shows=entry.months)
        stored = {month.month: month for month in entry.months}
        shown = entry.months[0].unit if entry.months else entry.unit or number.unit
        units = {unit: show_unit(unit) for unit in (*number.units, shown)}
        self.fields["unit"] = forms.ChoiceField(label=_("Unit"), choices=units, initial=shown)
        self.unit = data["unit"] if data and data.get("unit") in units else shown
        monthly = Number(key=number.key, label=number.label, unit=self.unit)
        self.names = {f"{part.start:%Y-%m}": _name(part) for part in span.months()}
        # Months that the period no longer covers stay in view, so that they can be cleared.
        outside = (key for key in stored if key not in self.names)
        self.names |= {key: _("%s, outside the period") % key for key in outside}
        for key in self.names:
            month = stored.get(key, Month(key, shown))
            for part, amount in (("reading", month.reading), ("receipt", month.receipt)):
                initial = None if amount is None else convert(amount, month.unit, shown)
                self.fields[f"{part}_{key}"] = NumberField(monthly, required=False, initial=initial)
            reason = month.gap_reason
            self.fields[f"gap_{key}"] = TextField(one_line=True, required=False, initial=reason)

    @property
    def rows(self) -> list[MonthRow]:
        return [
            MonthRow(name, [self[f"{part}_{key}"] for part in ("reading", "receipt", "gap")])
            for key, name in self.names.items()
        ]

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
