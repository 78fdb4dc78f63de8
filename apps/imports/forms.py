from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from msgspec import structs

from apps.calculation.language.numbers import plain, show
from apps.calculation.language.units import read_unit, show_unit
from apps.calculation.records.tables import Column, amount_in
from apps.common.fields import NumberField, TextField
from apps.common.uploads import UploadField

from .formats.delimited import ENCODINGS
from .formats.sheets import HEADING_ROWS, MAX_FILE_MB
from .parsed_file import ParsedFile
from .parser.headings import Shape, Target, is_unit
from .parser.tables import Gap, Heading, Recipe, heading_for


class UploadForm(forms.Form):
    file = UploadField(
        label=_("Your file"),
        help_text=_("CSV, TSV, XLSX, XLS or ODS, of up to %(limit)s MB and 500,000 rows.")
        % {"limit": MAX_FILE_MB},
        max_mb=MAX_FILE_MB,
    )


def _units(column: Column) -> list[str]:
    units = list(column.number.units) if column.number else [""]
    sizes = column.per.number.units if column.per and column.per.number else ()
    return units + [f"{unit}/{size}" for unit in units for size in sizes]


def _options(shape: Shape, heading: Heading) -> Iterator[tuple[str, Any]]:
    """Yield each column in each of its units."""
    yield "", _("Not used")
    for column in shape.columns:
        units = _units(column)
        if (guess := _guess(shape, heading)) and guess.key.startswith(column.key) and guess.unit:
            units = list(dict.fromkeys((*units, guess.unit))) if column.number else units
        label = gettext(column.label)
        labels = {unit: f"{label} ({show_unit(unit)})" if unit else label for unit in units}
        choices = [(str(Target(column.key, unit)), text) for unit, text in labels.items()]
        yield (label, choices) if len(choices) > 1 else choices[0]


def _guess(shape: Shape, heading: Heading) -> Target | None:
    """Return what was recognised, as the menu spells it. A member's name has its own box."""
    if heading.target is None:
        return None
    key, unit = heading.target
    return Target(shape.family_of(key) or key, read_unit(unit) if is_unit(unit) else "")


class ColumnRow(NamedTuple):
    heading: Heading
    target: forms.BoundField
    name: forms.BoundField | None


class ColumnsForm(forms.Form):
    def __init__(
        self, *args: Any, outcome: ParsedFile, shape: Shape, choices: Recipe, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.outcome, self.shape, self.choices = outcome, shape, choices
        if len(outcome.sheets) > 1:
            sheets = {name: name for name in outcome.sheets}
            self._add_choice("sheet", _("Sheet"), sheets, outcome.sheet)
        self.fields["heading_line"] = forms.IntegerField(
            label=_("Line with the headings"),
            initial=outcome.heading_line,
            min_value=1,
            max_value=HEADING_ROWS,
        )
        if outcome.encoding:
            names = {outcome.encoding: outcome.encoding}
            names |= {key: gettext(name) for key, name in ENCODINGS.items()}
            self._add_choice("encoding", _("Text encoding"), names, outcome.encoding)
        self.layout = list(self.fields)
        for index, heading in enumerate(outcome.headings):
            self._add_column(index, heading)

    def _add_choice(self, name: str, label: Any, choices: dict[str, str], initial: str) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, initial=initial)

    def _add_column(self, index: int, heading: Heading) -> None:
        guess = _guess(self.shape, heading)
        column = self.shape.column(heading.target.key) if heading.target else None
        lacks_unit = bool(guess and column and column.number and not guess.unit)
        if guess and column and column.unit == "%":
            guess, lacks_unit = guess._replace(unit="%"), False
        options = list(_options(self.shape, heading))
        self.fields[f"target_{index}"] = forms.ChoiceField(
            choices=[("?", _("Choose its unit")), *options] if lacks_unit else options,
            initial="?" if lacks_unit else str(guess or ""),
            required=False,
            widget=forms.Select({"class": "form-select"}),
        )
        if any(column.is_family for column in self.shape.columns):
            key = heading.target.key if heading.target else ""
            family = self.shape.family_of(key)
            initial = key.removeprefix(family) if family else heading.text
            self.fields[f"name_{index}"] = TextField(one_line=True, required=False, initial=initial)

    @property
    def rows(self) -> list[ColumnRow]:
        fields = {field.name: field for field in self}
        headings = enumerate(self.outcome.headings)
        return [
            ColumnRow(head, self[f"target_{i}"], fields.get(f"name_{i}")) for i, head in headings
        ]

    @property
    def layout_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.layout]

    @property
    def has_moved(self) -> bool:
        """Whether the sheet, line or encoding changed, so that other headings will be read."""
        return any(name in self.changed_data for name in self.layout)

    def clean(self) -> dict[str, Any]:
        for index in range(len(self.outcome.headings)):
            if self.cleaned_data.get(f"target_{index}") == "?" and not self.has_moved:
                self.add_error(f"target_{index}", _("Choose the unit, or that it is not used."))
        return self.cleaned_data

    def chosen(self) -> Recipe:
        data = self.cleaned_data
        if self.has_moved:
            line = data["heading_line"] if "heading_line" in self.changed_data else None
            return Recipe(data.get("sheet"), line, data.get("encoding", ""), self.choices.columns)
        columns = dict(self.choices.columns)
        for index, heading in enumerate(self.outcome.headings):
            name = data.get(f"name_{index}") or heading.text
            family = self.shape.family_of(target := data[f"target_{index}"])
            columns[heading.text] = target.replace(family, family + name) if family else target
        sheet, line = self.outcome.sheet, data["heading_line"]
        return structs.replace(self.choices, sheet=sheet, heading_line=line, columns=columns)


class AnswersForm(forms.Form):
    """The questions that the file leaves open, and what its empty cells stand for."""

    def __init__(
        self, *args: Any, outcome: ParsedFile, shape: Shape, choices: Recipe, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.outcome, self.shape, self.choices = outcome, shape, choices
        self.questions = [question for question in outcome.questions if question.key != "sheet"]
        for index, question in enumerate(self.questions):
            self.fields[f"answer_{index}"] = forms.ChoiceField(
                label=question.text,
                choices=question.options,
                widget=forms.RadioSelect,
                required=False,
            )
        for index, (key, count) in enumerate(outcome.gaps.items()):
            heading = heading_for(key, outcome.headings)
            unit = heading.target.unit if heading and heading.target else ""
            gap, column = choices.gaps.get(key), shape.column(key)
            label = _("“%(column)s” has %(count)s empty cell(s). They stand for")
            names = {"column": key, "count": show(count)}
            options: dict[str, Any] = {"label": label % names, "required": False}
            field: forms.Field = TextField(one_line=True, initial=gap and gap.value, **options)
            if column and column.number:
                hint = _("0 if they mean none; otherwise a value that gives fewer credits. In %s.")
                number = amount_in(read_unit(unit) if is_unit(unit) else column.unit)
                initial = gap and Decimal(gap.value)
                field = NumberField(number, help_text=hint % unit, initial=initial, **options)
            self.fields[f"value_{index}"] = field
            self.fields[f"reason_{index}"] = TextField(
                label=_("Why"),
                initial=gap and gap.reason,
                one_line=True,
                required=False,
                help_text=_("The report lists this choice."),
            )

    def clean(self) -> dict[str, Any]:
        self.gaps = {}
        for index, key in enumerate(self.outcome.gaps):
            value, reason = map(self.cleaned_data.get, (f"value_{index}", f"reason_{index}"))
            value = plain(value) if isinstance(value, Decimal) else value
            if value and not reason:
                self.add_error(f"reason_{index}", _("Say why this is right, or conservative."))
            elif value and reason:
                self.gaps[key] = Gap(value, reason)
        return self.cleaned_data

    def chosen(self) -> Recipe:
        answers = dict(self.choices.answers)
        for index, question in enumerate(self.questions):
            answers[question.key] = self.cleaned_data[f"answer_{index}"]
        return structs.replace(self.choices, answers=answers, gaps=self.gaps)
