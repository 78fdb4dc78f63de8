"""Where a file's table is, and what each of its columns is."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.core.paginator import Paginator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from msgspec import structs

from apps.calculation.language.units import known_unit
from apps.common.fields import TextField

from ..formats.delimited import ENCODINGS
from ..formats.sheets import HEADING_ROWS
from ..parsed_file import ParsedFile
from ..parser.amounts import units_of
from ..parser.headings import KEEP, UNIT_OF, YEAR, Shape, Target, split_unit
from ..parser.layout import MAX_HEADING_ROWS
from ..parser.recipe import Recipe
from ..parser.table import Heading

COLUMNS_ON_A_PAGE = 100
NO_UNIT = "?"


def _options(shape: Shape, guess: Target | None) -> Iterator[tuple[str, Any]]:
    """Yield each column in each of its units, and what else a column can be."""

    def option(key: str, unit: str = "") -> tuple[str, str]:
        return str(Target(key, unit)), shape.label(Target(key, unit))

    yield "", _("Not used")
    for column in shape.columns:
        if column.number:
            own = [guess.unit] if guess and guess.key == column.key else []
            units = dict.fromkeys((*units_of(column), *own))
            choices = [option(column.key, unit) for unit in units if unit]
            label = gettext(column.label)
            unitless = _("%s, with the unit in each row") % label if column.adds_up else label
            yield label, [*choices, (column.key, unitless)]
        else:
            yield option(column.key)
    if shape.has_amounts:
        helpers = [KEEP, *(UNIT_OF + c.key for c in shape.columns if c.adds_up and not c.is_family)]
        own = [guess.key] if guess and guess.key.startswith(UNIT_OF) else []
        keys = dict.fromkeys((*helpers, *own, *([YEAR] if shape.is_monthly else [])))
        yield gettext("About the other columns"), list(map(option, keys))


def _guess(shape: Shape, heading: Heading) -> Target | None:
    """Return what was recognised, as the menu spells it. A member's name has its own box."""
    if heading.target is None:
        return None
    key, unit = heading.target
    return Target(shape.family_of(key) or key, known_unit(unit))


class ColumnRow(NamedTuple):
    heading: Heading
    target: forms.BoundField
    name: forms.BoundField | None


class ColumnsForm(forms.Form):
    def __init__(
        self, data: Any, *, outcome: ParsedFile, shape: Shape, recipe: Recipe, page: str | None
    ) -> None:
        super().__init__(data)
        self.outcome, self.shape, self.recipe = outcome, shape, recipe
        self.asked = {question.key for question in outcome.questions}
        if len(outcome.sheets) > 1:
            sheets = {name: name for name in outcome.sheets}
            self._add_choice("sheet", _("Sheet"), sheets, outcome.sheet)
        self.fields["heading_line"] = forms.IntegerField(
            label=_("The table starts in line"),
            initial=outcome.heading_line,
            min_value=1,
            max_value=HEADING_ROWS,
        )
        counts = {"0": gettext("None")} | {str(n): str(n) for n in range(1, MAX_HEADING_ROWS + 1)}
        self._add_choice("heading_rows", _("Lines of headings"), counts, str(outcome.heading_rows))
        if outcome.encoding:
            names = {outcome.encoding: outcome.encoding}
            names |= {key: gettext(name) for key, name in ENCODINGS.items()}
            self._add_choice("encoding", _("Text encoding"), names, outcome.encoding)
        self.layout = list(self.fields)
        numbered = list(enumerate(outcome.headings))
        if len(numbered) > COLUMNS_ON_A_PAGE:
            numbered.sort(key=lambda pair: pair[1].target is None)
        self.page = Paginator(numbered, COLUMNS_ON_A_PAGE).get_page(page)
        for index, heading in self.page:
            self._add_column(index, heading)

    def _add_choice(self, name: str, label: Any, choices: dict[str, str], initial: str) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, initial=initial)

    def _add_column(self, index: int, heading: Heading) -> None:
        guess = _guess(self.shape, heading)
        lacks_unit = f"unit:{heading.letter}" in self.asked
        options = list(_options(self.shape, guess))
        self.fields[f"target_{index}"] = forms.ChoiceField(
            choices=[(NO_UNIT, _("Choose its unit")), *options] if lacks_unit else options,
            initial=NO_UNIT if lacks_unit else str(guess or ""),
            required=False,
            widget=forms.Select({"class": "form-select"}),
        )
        if any(column.is_family for column in self.shape.columns):
            family = self.shape.family_of(heading.key)
            initial = heading.key.removeprefix(family) if family else split_unit(heading.text)[0]
            self.fields[f"name_{index}"] = TextField(one_line=True, required=False, initial=initial)

    @property
    def rows(self) -> list[ColumnRow]:
        fields = {field.name: field for field in self}
        return [
            ColumnRow(head, self[f"target_{i}"], fields.get(f"name_{i}")) for i, head in self.page
        ]

    @property
    def layout_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.layout]

    @property
    def members(self) -> list[str]:
        return [name for names in self.shape.members.values() for name in names]

    @property
    def has_moved(self) -> bool:
        """Whether the sheet, lines or encoding changed, so that other headings will be read."""
        return any(name in self.changed_data for name in self.layout)

    def clean(self) -> dict[str, Any]:
        for index, _heading in self.page:
            if self.cleaned_data.get(f"target_{index}") == NO_UNIT and not self.has_moved:
                self.add_error(f"target_{index}", _("Choose the unit, or that it is not used."))
        return self.cleaned_data

    def chosen(self) -> Recipe:
        data, changed, recipe = self.cleaned_data, set(self.changed_data), self.recipe
        if "sheet" in changed or "sheet" in self.asked:
            recipe = structs.replace(recipe, sheet=data["sheet"])
        if "sheet" in changed:
            # What was said of the other sheet holds here only as it would for another file.
            recipe = structs.replace(recipe, letters=recipe.letters | self._letters(changed))
            return recipe.for_next_file(source="")
        if "encoding" in changed:
            recipe = structs.replace(recipe, encoding=data["encoding"])
        if changed & {"heading_line", "heading_rows"}:
            count = int(data["heading_rows"]) if "heading_rows" in changed else recipe.heading_rows
            recipe = structs.replace(recipe, heading_line=data["heading_line"], heading_rows=count)
        return structs.replace(recipe, letters=recipe.letters | self._letters(changed))

    def _letters(self, changed: set[str]) -> dict[str, str]:
        """Return what the user has changed, and the columns that it is to join or add up with."""
        targets, new = {}, set()
        for index, heading in self.page:
            text = self.cleaned_data[f"target_{index}"]
            if family := self.shape.family_of(text):
                name = self.cleaned_data.get(f"name_{index}") or heading.text or heading.letter
                text = text.replace(family, family + name, 1)
            targets[heading.letter] = heading.key if text == NO_UNIT else text
            if f"target_{index}" in changed or (family and f"name_{index}" in changed):
                new.add(heading.letter)
        keys = {letter: t.key for letter, text in targets.items() if (t := self.shape.chosen(text))}
        joined = {letter for letter, key in keys.items() if key in map(keys.get, new)}
        return {letter: targets[letter] for letter in sorted(new | joined)}
