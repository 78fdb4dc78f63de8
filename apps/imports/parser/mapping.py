"""Says what each of a table's columns is: as the user chose, as its heading says, or by asking."""

from collections import defaultdict
from collections.abc import Sequence
from difflib import SequenceMatcher

from msgspec import structs

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.units import is_unit, known_unit, read_unit, same_kind
from apps.calculation.records.tables import Column

from . import vocabulary
from .headings import UNIT_OF, YEAR, Target, letters_of, slug, split_unit, words
from .layout import Layout
from .near_misses import ask_about_unusable, repeats_with_size, resembled
from .table import Heading, Table

ADD, NEW, UNUSED, ONLY = "add", "new", "unused", "only "
LAND_UNITS = ("rai", "ngan", "wa2")
MAX_OFFERED = 12  # columns that are asked about one by one
_ABOUT_COLUMNS = ("column:", "heading:", "twice:", "unit:")


def map_columns(table: Table, layout: Layout) -> None:
    mapper = _Mapper(table)
    mapper.as_said(layout)
    mapper.by_hints()
    mapper.ask_for_missing()
    mapper.find_names()
    mapper.match_members()
    mapper.settle_repeats()
    mapper.find_helpers()
    mapper.ask_about_near_misses()
    mapper.keep_choices()
    ask_about_unusable(table)


def unit_in(heading: Heading) -> str:
    """Return our spelling of the unit that a heading's own text gives."""
    return known_unit(heading.text) or known_unit(split_unit(heading.text)[1])


def is_land_measure(headings: list[Heading]) -> bool:
    """Say if some columns are the rai, ngan and wa of one area."""
    units = [known_unit(heading.unit) for heading in headings]
    return len(set(units)) == len(units) and set(units) <= set(LAND_UNITS)


class _Mapper:
    def __init__(self, table: Table) -> None:
        self.table, self.shape, self.answers = table, table.shape, table.recipe.answers
        self._twice: set[str] = set()  # the letters of columns that were taken for the same

    def _set(self, heading: Heading, target: Target | None, **flags: bool) -> None:
        headings = self.table.headings
        index = next(at for at, other in enumerate(headings) if other.letter == heading.letter)
        headings[index] = headings[index]._replace(target=target, **flags)  # type: ignore[arg-type]

    def _choose(self, heading: Heading, key: str, unit: str = "") -> None:
        column = self.shape.column(key)
        unit = unit or (unit_in(heading) if column and column.number else "")
        self._set(heading, self.shape.in_unit(key, unit) if key else None, is_chosen=True)

    @property
    def _free(self) -> list[Heading]:
        return [h for h in self.table.headings if not h.target and not h.is_chosen]

    def as_said(self, layout: Layout) -> None:
        recipe = self.table.recipe
        by_heading = {words(theirs): ours for theirs, ours in recipe.columns.items()}
        present = {words(name) for names in layout.names for name in names}
        self.table.absent = [theirs for theirs in recipe.columns if words(theirs) not in present]
        for heading in list(self.table.headings):
            names = layout.names[heading.position]
            said = (by_heading[name] for name in map(words, names) if name in by_heading)
            if heading.letter in self.table.absent:  # said by its letter
                self.table.absent.remove(heading.letter)
                said = (ours for ours in [recipe.columns[heading.letter]])
            ours = recipe.letters.get(heading.letter, next(said, None))
            if ours is None:
                self._set(heading, next(filter(None, map(self.shape.target, names)), None))
            else:
                self._choose(heading, *self.shape.chosen(ours) or Target(""))

    def by_hints(self) -> None:
        taken = {heading.key for heading in self.table.headings}
        for heading in self._free:
            target = self.shape.target(heading.text, hinted=True)
            is_plot = target and vocabulary.PLOT_HEADING.search(heading.text)
            if target and (target.key not in taken or is_plot):
                self._set(heading, target, is_hinted=True)
        for column in (column for column in self.shape.needed if column.number):
            # A heading that is only a unit, such as "rai", or the "ngan" and "wa" beside it.
            known = self.table.heading(column.key)
            in_rai = known and known_unit(known.unit) == "rai"
            for heading in (h for h in self._free if is_unit(h.text) and (in_rai or not known)):
                unit = read_unit(heading.text)
                if unit in LAND_UNITS[1:] if in_rai else same_kind(unit, column.unit):
                    self._set(heading, Target(column.key, unit), is_hinted=True)
        for column in self.shape.columns:
            # A column of uses, or of units, is known by what it holds.
            for heading in self._free if column.told_by else ():
                if not self.table.heading(column.key) and _all_read(column, heading.samples):
                    self._set(heading, Target(column.key), is_hinted=True)

    def ask_for_missing(self) -> None:
        for column in self.shape.needed:
            if not self.table.heading(column.key):
                self._ask_which(column)
        series = [column for column in self.shape.columns if column.number]
        has_none = not any(column.number for _heading, column in self.table.used)
        if series and not any(column.required for column in series) and has_none:
            self._ask_what(series)

    def _ask_which(self, column: Column) -> None:
        unused = {h.letter: h for h in self.table.headings if not h.target}
        text = _("No column is known to be “%s”, which is needed.") % column.heading
        options = {letter: _described(heading) for letter, heading in unused.items()}
        if not options:
            self.table.refuse(None, None, text)
        elif letter := self.table.ask(
            f"column:{column.key}", f"{text} {_('Which is it?')}", options
        ):
            self._choose(unused[letter], column.key)

    def _ask_what(self, columns: list[Column]) -> None:
        if not self._free:
            self.table.refuse(None, None, _("No column is known to hold readings."))
        others = [h for h in self._free if not vocabulary.YEAR_HEADING.fullmatch(words(h.text))]
        for heading in others[:MAX_OFFERED]:
            unit = unit_in(heading)
            options = {c.key: _(c.label) for c in columns if not unit or c.takes(unit)}
            text = _("What does %s hold?") % _described(heading)
            if key := self.table.ask(
                f"heading:{heading.letter}", text, options | {UNUSED: _("Nothing to import")}
            ):
                self._choose(heading, "" if key == UNUSED else key)

    def find_names(self) -> None:
        """Whatever its heading, the column that shows a survey's rows to be loads names them."""
        table = self.table
        size = next((h for h, column in table.used if column.required and column.number), None)
        if size and not (self.shape.calendar or table.heading(self.shape.identifier)):
            for heading in self._free[:MAX_OFFERED]:
                if repeats_with_size(table, heading, size):
                    self._set(heading, Target(self.shape.identifier), is_hinted=True)
                    return

    def settle_repeats(self) -> None:
        """Several columns may name a row or add up, but only where that is plain or was said."""
        groups = defaultdict(list)
        for heading, column in self.table.used:
            groups[column.key.casefold()].append(heading)
        repeated = [group for group in groups.values() if len(group) > 1]
        self._twice = {heading.letter for group in repeated for heading in group}
        needed = {column.key for column in self.shape.needed}
        copies = [g for g in repeated if len({words(h.text) for h in g if not h.is_chosen}) == 1]
        if len(copies) > 1 and needed <= {group[0].key for group in copies}:
            message = _("The sheet has two tables side by side. Put one below the other.")
            self.table.refuse(None, copies[0][1], message)
            repeated = [group[1:] for group in repeated]
            for heading in (heading for group in repeated for heading in group):
                self._set(heading, None)
            return
        for group in repeated:
            self._settle(group)

    def _settle(self, group: list[Heading]) -> None:
        column = self.shape.column(group[0].key)
        assert column
        is_name = column.key == self.shape.identifier and not self.shape.calendar
        can_add = is_name or column.adds_up
        chosen = [heading for heading in group if heading.is_chosen]
        # "Diesel (baht)" is no rival to "Diesel (l)".
        measured = [heading for heading in group if is_unit(heading.unit) or not heading.unit]
        is_land = is_land_measure(group)
        is_plot = is_name and any(vocabulary.PLOT_HEADING.search(h.text) for h in group)
        kept = group
        is_said = chosen and all(h.is_chosen or h.is_hinted for h in group)
        if is_said and not is_land and (can_add or len(chosen) == 1):
            kept = chosen
        elif len(measured) == 1:
            kept = measured
        elif not (is_land or is_plot):
            options = {heading.letter: _("Only %s") % heading.name for heading in group}
            if can_add:
                options[ADD] = _("Together they name a row") if is_name else _("They add up")
            text = _("More than one column is taken as “%s”. Which is meant?") % column.key
            answer = self.table.ask(f"twice:{column.key}", text, options)
            kept = [h for h in group if answer in (h.letter, ADD)] or group[:1]
            for heading in group if answer else ():
                self._choose(heading, column.key if heading in kept else "", heading.unit)
        for heading in group:
            target = Target(column.key, heading.unit) if heading in kept else None
            self._set(heading, target)

    def match_members(self) -> None:
        """Give a fertiliser's column the name of the project's row, however it is spelled."""
        for family, members in self.shape.members.items():
            spellings = {s: m for m in members for s in (letters_of(slug(m)), letters_of(m))}
            strangers = []
            for heading in list(self.table.headings):
                name = self._member_name(heading, family, members)
                if member := spellings.get(letters_of(name)):
                    self._set(heading, Target(family + member, heading.unit or unit_in(heading)))
                elif name:
                    strangers.append((heading, name))
            spare = [member for member in members if not self.table.heading(family + member)]
            for heading, name in strangers:
                self._place_stranger(heading, family, name, spare)

    def _member_name(self, heading: Heading, family: str, members: Sequence[str]) -> str:
        if heading.key.startswith(family):
            return heading.key.removeprefix(family)
        column, name = self.shape.column(family + "?"), split_unit(heading.text)[0]
        is_free, unit = not (heading.target or heading.is_chosen), unit_in(heading)
        if is_free and column and unit and column.takes(unit):
            return name if any(_is_like(name, member) for member in members) else ""
        return ""

    def _place_stranger(self, heading: Heading, family: str, name: str, spare: list[str]) -> None:
        answer = NEW
        if not heading.is_chosen and any(_is_like(name, member) for member in spare):
            options = {member: member for member in spare} | {NEW: _("A new row, “%s”") % name}
            text = _("Which of the project's rows is %s?") % heading.name
            answer = self.table.ask(f"heading:{heading.letter}", text, options)
            if answer:
                self._choose(heading, family + (name if answer == NEW else answer), heading.unit)
        elif not heading.target:
            return
        if answer == NEW and spare:
            note = _("“%(name)s” becomes a new row. These stay as they are: %(others)s.")
            self.table.notes.append(note % {"name": name, "others": ", ".join(spare)})

    def find_helpers(self) -> None:
        """Find the columns that give another's unit, or its months' year."""
        for heading in self._free:
            if self.shape.is_monthly and vocabulary.YEAR_HEADING.fullmatch(words(heading.text)):
                self._set(heading, Target(YEAR))
            elif owner := self._owner_of_units(heading):
                self._set(heading, Target(UNIT_OF + owner.key))

    def _owner_of_units(self, heading: Heading) -> Heading | None:
        name, is_named = vocabulary.UNIT_HEADING.subn("", words(heading.text))
        # Whatever its heading, a column of nothing but units is one.
        if not (is_named or (heading.samples and all(map(is_unit, heading.samples)))):
            return None
        units = {read_unit(text) for text in self.table.texts(heading) if is_unit(text)}
        amounts = [
            other
            for other, column in self.table.used
            if not self.table.heading(UNIT_OF + column.key)
            and any(column.takes(u) or (column.by_weight and same_kind(u, "kg")) for u in units)
        ]
        name = name.strip().removeprefix("of ")
        if named := self.shape.target(name) or self.shape.target(name, hinted=True):
            return next((h for h, c in self.table.used if c.number and c.key == named.key), None)
        if not (units or name):  # perhaps units that we do not know
            amounts = [h for h, c in self.table.used if c.number and not h.unit]
        if name and len(amounts) > 1:
            amounts = [other for other in amounts if other.position == heading.position - 1]
        return min(amounts, key=lambda h: abs(h.position + 0.5 - heading.position), default=None)

    def ask_about_near_misses(self) -> None:
        if self.table.open_questions:
            return
        for heading in self._free:
            if heading.letter in self._twice or not (columns := resembled(self.shape, heading)):
                continue
            options = {}
            for column in columns:
                label = self.shape.label(Target(column.key))
                options[column.key] = label
                if other := self.table.heading(column.key):
                    names = {"label": label, "other": other.name}
                    options[column.key] = _("%(label)s, to be added to %(other)s") % names
                    options[ONLY + column.key] = _("%(label)s, in place of %(other)s") % names
            text = _("What does %s hold?") % _described(heading)
            options[UNUSED] = _("Nothing to import")
            if answer := self.table.ask(f"heading:{heading.letter}", text, options):
                key = answer.removeprefix(ONLY)
                for other in [other for other in self.table.headings if other.key == key]:
                    self._choose(other, "" if answer != key else key, other.unit)
                self._choose(heading, "" if key == UNUSED else key)

    def keep_choices(self) -> None:
        """Turn the answers about columns into choices of columns, which the next file can take."""
        for heading in list(self.table.headings):
            if heading.target and is_unit(unit := self.answers.get(f"unit:{heading.letter}", "")):
                self._choose(heading, heading.key, unit)
        table, recipe = self.table, self.table.recipe
        letters = {h.letter: str(h.target or "") for h in table.headings if h.is_chosen}
        answers = {k: a for k, a in self.answers.items() if not k.startswith(_ABOUT_COLUMNS)}
        table.recipe = structs.replace(recipe, columns={}, letters=letters, answers=answers)
        for key in [key for key, asked in table.questions.items() if asked.answer]:
            del table.questions[key]


def _all_read(column: Column, texts: list[str]) -> bool:
    try:
        return bool(texts and column.told_by and all(map(column.told_by, texts)))
    except BadValueError:
        return False


def _is_like(name: str, other: str) -> bool:
    shared = set(words(name).split()) & set(words(other).split())
    likeness = SequenceMatcher(None, letters_of(name), letters_of(other)).ratio()
    return any(word.isalpha() for word in shared) or likeness >= 0.6


def _described(heading: Heading) -> str:
    return f"{heading.name}: {', '.join(heading.samples)}" if heading.samples else heading.name
