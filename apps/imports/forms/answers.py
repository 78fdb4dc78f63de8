"""What a file leaves open: its questions, its empty cells and the fate of single rows."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from msgspec import structs

from apps.calculation.language.numbers import plain, show
from apps.calculation.language.units import show_unit
from apps.calculation.records.tables import Column, amount_in
from apps.common.fields import NumberField, TextField

from ..parsed_file import ParsedFile
from ..parser.amounts import DENSITY
from ..parser.headings import Shape
from ..parser.recipe import COUNT, LEAVE_OUT, ROW, Gap, Recipe
from ..parser.table import Question, heading_for
from ..parser.texts import options_of

MAX_BUTTONS = 5  # more options than this go into a menu


def _choice(options: dict[str, str], **arguments: Any) -> forms.ChoiceField:
    if len(options) <= MAX_BUTTONS:
        return forms.ChoiceField(choices=options, widget=forms.RadioSelect, **arguments)
    return forms.ChoiceField(choices={"": "", **options}, **arguments)


def _text(value: object) -> str:
    return plain(value) if isinstance(value, Decimal) else str(value or "")


class AnswersForm(forms.Form):
    # A row's button: its line, and its fate or nothing to leave that to Stillbook again.
    fate = forms.RegexField(re.compile(rf"^[0-9]{{1,7}}:({COUNT}|{LEAVE_OUT}|)$"), required=False)

    def __init__(
        self, data: Any, *, outcome: ParsedFile, shape: Shape, recipe: Recipe, country: str
    ) -> None:
        super().__init__(data)
        self.outcome, self.recipe, self.country = outcome, recipe, country
        self.questions = [*outcome.questions, *outcome.decisions]
        self._open: list[str] = []
        self._settled: list[str] = []
        for index, question in enumerate(self.questions):
            self._add(f"answer_{index}", self._question_field(question), bool(question.answer))
        for index, column in enumerate(shape.columns_of(outcome.gaps)):
            gap = next(
                (recipe.gaps.get(f.column) for f in outcome.fills if f.column == column.key), None
            )
            stated = recipe.gaps.get(column.key)
            self._add(f"value_{index}", self._gap_field(column, stated), bool(gap))
            reason = TextField(
                label=_("Why"),
                initial=stated and stated.reason,
                one_line=True,
                required=False,
                help_text=_("The report lists this choice."),
            )
            self._add(f"reason_{index}", reason, bool(gap))

    def _add(self, name: str, field: forms.Field, is_settled: bool) -> None:
        self.fields[name] = field
        (self._settled if is_settled else self._open).append(name)

    @property
    def open_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._open]

    @property
    def settled_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._settled]

    @staticmethod
    def _question_field(question: Question) -> forms.Field:
        arguments: dict[str, Any] = {"label": question.text, "required": False}
        if not question.unit:
            return _choice(question.options, initial=question.answer, **arguments)
        examples = (f"{label}: {show(Decimal(n))}" for n, label in question.options.items())
        hint = _("In %(unit)s. %(examples)s.") % {
            "unit": question.unit,
            "examples": "; ".join(examples),
        }
        initial = Decimal(question.answer) if question.answer else None
        return NumberField(DENSITY, help_text=hint, initial=initial, **arguments)

    def _unit(self, key: str) -> str:
        stated = self.recipe.gaps.get(key)
        return (stated and stated.unit) or self.outcome.gap_units.get(key, "")

    def _gap_field(self, column: Column, gap: Gap | None) -> forms.Field:
        count = self.outcome.gaps[column.key]
        label = ngettext(
            "“%(column)s” has %(count)s empty cell. It stands for",
            "“%(column)s” has %(count)s empty cells. They stand for",
            count,
        )
        if not heading_for(column.key, self.outcome.headings):
            label = gettext(
                "No column is taken as “%(column)s”. If the file has none, for all rows it is"
            )
        names = {"column": gettext(column.label), "count": show(count)}
        arguments: dict[str, Any] = {"label": label % names, "required": False}
        if column.number:
            unit = self._unit(column.key) or column.unit
            hint = _("0 if they mean none; otherwise a value that gives fewer credits. In %s.")
            initial = gap and Decimal(gap.value)
            return NumberField(
                amount_in(unit), help_text=hint % show_unit(unit), initial=initial, **arguments
            )
        if column.choices:
            return _choice(options_of(column, self.country), initial=gap and gap.value, **arguments)
        return TextField(one_line=True, initial=gap and gap.value, **arguments)

    def clean(self) -> dict[str, Any]:
        self.gaps = dict(self.recipe.gaps)
        for index, key in enumerate(self.outcome.gaps):
            value = _text(self.cleaned_data.get(f"value_{index}"))
            reason = self.cleaned_data.get(f"reason_{index}")
            if value and not reason:
                self.add_error(f"reason_{index}", _("Say why this is right, or conservative."))
            elif value and reason:
                self.gaps[key] = Gap(value, reason, self._unit(key))
            elif f"value_{index}" in self.data:
                self.gaps.pop(key, None)
        return self.cleaned_data

    def chosen(self) -> Recipe:
        answers = {}
        for index, question in enumerate(self.questions):
            answer = _text(self.cleaned_data[f"answer_{index}"])
            if answer and answer != question.answer:
                answers[question.key] = answer
        if self.cleaned_data["fate"]:
            line, _colon, fate = self.cleaned_data["fate"].partition(":")
            answers[f"{ROW}{int(line)}"] = fate
        return structs.replace(self.recipe, gaps=self.gaps).answering(answers)
