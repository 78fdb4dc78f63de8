"""Matches a heading's text with the columns that an import takes."""

import re
import unicodedata
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.units import is_unit, known_unit, show_unit
from apps.calculation.records.survey import Survey
from apps.calculation.records.tables import Column, Columns, RecordKind

from .vocabulary import PER_AREA

# What a column can be besides one of the import's own.
KEEP, YEAR, UNIT_OF = "keep", "year", "unit of "

_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\W*")


def words(text: str) -> str:
    """Reduce a text to its words: case, spacing and punctuation mean nothing."""
    composed = unicodedata.normalize("NFC", text).casefold()
    return " ".join(re.sub(r"[_.:,*#?-]", " ", composed).split())


def letters_of(name: str) -> str:
    """Reduce a name further, so that "NPK 15-15-15" is "npk151515"."""
    return re.sub(r"[\s/()%+&'\"\[\]]", "", words(name))


def slug(name: str) -> str:
    """Spell a name in ASCII, as a survey tool's field needs it. A checksum stands for the rest."""
    ascii_words = re.findall("[a-z0-9]+", name.lower())
    is_whole = name.isascii() and ascii_words
    return "_".join(ascii_words + ([] if is_whole else [f"x{zlib.crc32(name.encode()):x}"]))


def split_unit(heading: str) -> tuple[str, str]:
    """Split "Area (ha)" or "area_ha" in two. What stands in brackets need not be a known unit."""
    heading = " ".join(heading.translate(str.maketrans("（）：", "():")).split())
    if per := PER_AREA.search(
        re.sub(r"[(\[].*?[)\]]", lambda inside: "#" * len(inside[0]), heading)
    ):
        # "Urea per rai (kg)" is in kg/rai.
        name, unit = split_unit(heading[: per.start()] + heading[per.end() :])
        if is_unit(unit) and "/" not in unit:
            return name, f"{unit}/{per[1]}"
    if match := _BRACKETED.fullmatch(heading):
        return match[1], match[2].strip()
    spaced = re.sub(r"[_,]|(?=%)", " ", heading)
    name, _space, unit = re.sub(r"(?i)(?<=\w) per (?=\w+$)", "/", spaced).rpartition(" ")
    return (name.strip().removesuffix(" in"), unit) if is_unit(unit) else (heading, "")


class Target(NamedTuple):
    key: str
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key


@dataclass(frozen=True, kw_only=True, eq=False)
class Shape(Columns):
    """The columns of one kind of import, and the headings under which they are known."""

    members: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the project's, by family
    output: str = ""  # the column in which too little lies as far out as too much

    @property
    def calendar(self) -> Column | None:
        return next((column for column in self.columns if column.calendar), None)

    @property
    def is_monthly(self) -> bool:
        return any(column.calendar == "month" for column in self.columns)

    @property
    def is_sales(self) -> bool:
        """Whether its rows may be returns."""
        return any(column.is_signed for column in self.columns)

    @property
    def has_amounts(self) -> bool:
        return any(column.number for column in self.columns)

    @property
    def needed(self) -> list[Column]:
        """The columns that a file cannot do without."""
        required = (column for column in self.columns if column.required)
        return [c for c in required if not (c.can_be_stated or c.may_be_empty)]

    @cached_property
    def _names(self) -> dict[str, str]:
        names = {words(m): family + m for family, listed in self.members.items() for m in listed}
        for column in reversed(self.columns):
            # A family's heading alone names no member, so it is its own name.
            key = column.key + column.label * column.is_family
            names |= dict.fromkeys(map(words, (column.key, column.label, *column.aliases)), key)
        return names | {words(c.key): c.key for c in self.columns if not c.is_family}

    @cached_property
    def _hints(self) -> dict[str, str]:
        return {words(hint): column.key for column in self.columns for hint in column.hints}

    def target(self, heading: str, *, hinted: bool = False) -> Target | None:
        """Say what a heading is known as or, if `hinted`, what it might be."""
        name, unit = split_unit(heading)
        # Survey tools put a question's group before its name.
        for text, its_unit in ((name, unit), (heading, ""), (name.rpartition("/")[2], unit)):
            key = self._hints.get(words(text)) if hinted else self._named(text)
            if key and (column := self.column(key)):
                return self.in_unit(key, its_unit if column.number else "")
        return None

    def in_unit(self, key: str, unit: str) -> Target:
        """A fuel has a column for each kind of unit, and the unit says which is meant."""
        column, known = self.column(key), known_unit(unit)
        others = self.columns_of(column.other_kinds) if column and known else ()
        return Target(next((other.key for other in others if other.takes(known)), key), unit)

    def _named(self, name: str) -> str | None:
        for family in (column for column in self.columns if column.is_family):
            stems = "|".join(map(re.escape, (words(family.key), *family.aliases)))
            if member := re.fullmatch(rf"(?:{stems})[\s:_-]+(.+)", name.strip(), re.IGNORECASE):
                return family.key + member[1].strip()
        return self._names.get(words(name))

    def label(self, target: Target) -> str:
        key = target.key.removeprefix(UNIT_OF)
        if key in (KEEP, YEAR):
            return _("Row filter") if key == KEEP else _("The month's year")
        column = next((column for column in self.columns if column.covers(key)), None)
        label = _(column.label) if column else key
        if column and column.is_family and key != column.key:
            label += f": {key.removeprefix(column.key)}"
        if key != target.key:
            return _("Unit of “%s”") % label
        unit = known_unit(target.unit) or target.unit
        return f"{label} ({show_unit(unit)})" if unit else label

    def chosen(self, text: str) -> Target | None:
        """Read what a user says that a column is."""
        if text.startswith(UNIT_OF):
            column = self.column(text.removeprefix(UNIT_OF))
            return Target(text) if column and column.number else None
        return Target(text) if text in (KEEP, YEAR) else self.target(text)


def shape_of(kind: RecordKind[Any], members: Mapping[str, Sequence[str]] | None = None) -> Shape:
    output = kind.output.key if isinstance(kind, Survey) and kind.output else ""
    return Shape(
        columns=kind.columns, identifier=kind.identifier, members=members or {}, output=output
    )
