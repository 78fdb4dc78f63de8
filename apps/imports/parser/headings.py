"""Matches a file's headings with the columns that an import takes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.units import read_unit
from apps.calculation.records.tables import Column, Columns

_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\W*")


def words(text: str) -> str:
    """Reduce a text to its words: case, spacing and punctuation mean nothing."""
    return " ".join(re.sub(r"[_.:,*#-]", " ", text.casefold()).split())


class Target(NamedTuple):
    key: str
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key


@dataclass(frozen=True, kw_only=True, eq=False)
class Shape(Columns):
    """The columns of one kind of import, and the headings under which they are known."""

    def target(self, heading: str) -> Target | None:
        heading = " ".join(heading.translate(str.maketrans("（）：", "():")).split())
        if match := _BRACKETED.fullmatch(heading):
            name, unit = match.groups()
            if column := self._named(name):
                return Target(column.key, unit.strip() if column.number else "")
        name, _space, unit = re.sub(r"[_,]|(?=%)", " ", heading).rpartition(" ")
        if is_unit(unit) and (column := self._named(name)) and column.number:
            return Target(column.key, unit)
        column = self._named(heading)
        return Target(column.key) if column else None

    def _named(self, name: str) -> Column | None:
        for family in (column for column in self.columns if column.is_family):
            stems = "|".join(map(re.escape, (words(family.key), *family.aliases)))
            if member := re.fullmatch(rf"(?:{stems})[\s:_-]+(.+)", name.strip(), re.IGNORECASE):
                return self.column(family.key + member[1].strip())
        for column in self.columns:
            if words(name) in map(words, (column.key, column.label, *column.aliases)):
                # A family's heading alone names no member, so it is its own name.
                return self.column(column.key + column.label) if column.is_family else column
        return None

    def targets(self, headings: Sequence[str], chosen: Mapping[str, str]) -> list[Target | None]:
        """Match the headings. `chosen` maps one to another, or to nothing to skip it."""
        said = {words(theirs): ours for theirs, ours in chosen.items()}
        return [self.target(said.get(words(text), text)) if text else None for text in headings]


def is_unit(text: str) -> bool:
    try:
        return bool(read_unit(text))
    except BadValueError:
        return False
