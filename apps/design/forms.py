from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.analysis.what_if import Changes
from apps.calculation.engine.design import design_holds
from apps.calculation.engine.inputs import CreditingKind
from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.entries import Address
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedValue
from apps.common.fields import TextField, value_field
from apps.common.stale import SeenForm
from apps.projects.models import CreditingPeriod

from .services import renewal_questions


class RenewalForm(SeenForm):
    years = forms.IntegerField(
        label=_("Length in years"),
        initial=CreditingKind.RENEWABLE.max_years,
        min_value=1,
        max_value=CreditingKind.RENEWABLE.max_years,
    )

    def __init__(self, data: Any, *, last: CreditingPeriod) -> None:
        super().__init__(data, shows=last.number)
        self.asked = renewal_questions(last.project.methodology)
        for question in self.asked:
            label, hint = gettext(question.label), gettext(question.hint)
            self.fields[question.key] = TextField(label=label, help_text=hint)

    @property
    def reviews(self) -> dict[str, str]:
        return {question.key: self.cleaned_data[question.key] for question in self.asked}


Line = tuple[forms.BoundField, StatedValue]


class WhatIfForm(forms.Form):
    """A box beside each value, even those that do not apply until a choice is changed."""

    def __init__(
        self, *args: Any, statement: Statement, methodology: Methodology, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.lines: list[tuple[str, StatedValue]] = []
        in_order = sorted(statement.values(), key=lambda stated: stated[0].tier != "period")
        for parameter, row, value in in_order:
            declared = methodology.find(Address.parse(value.address))
            label = f"{row.name}: {value.label}" if row else value.label
            field = declared and value_field(declared, label=label, required=False)
            if declared and field and declared is not design_holds and not declared.is_declaration:
                self.fields[value.address] = field
                self.lines.append((parameter.section, value))

    def sections(self) -> Iterator[tuple[str, list[Line], bool]]:
        """Yield each section with its lines, and with whether anything is typed in it."""
        for section, values in groupby(self.lines, lambda line: line[0]):
            lines = [(self[value.address], value) for _section, value in values]
            yield section, lines, any(field.data for field, _value in lines)

    @property
    def changes(self) -> Changes:
        return {Address.parse(at): v for at, v in self.cleaned_data.items() if v is not None}
