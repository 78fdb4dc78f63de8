"""Matches a file's headings with the columns that an import takes."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.units import read_unit
from apps.calculation.records.survey import FERTILISER
from apps.calculation.records.tables import Column

_ALIASES = {
    "farm": ("farm id", "farm no", "farm number", "farm code", "plot", "plot id", "grower"),
    "area": ("cane area", "พื้นที่", "diện tích"),
    "cane": ("yield", "cane yield"),
    "burned": ("burnt",),
    "date": ("delivery date", "วันที่", "ngày"),
    "buyer": ("customer",),
    "invoice": ("invoice no", "invoice number"),
    "volume": ("quantity",),
    "parameter": ("key",),
}
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\W*")


def words(text: str) -> str:
    """Without the differences that mean nothing: case, spacing and punctuation."""
    return " ".join(re.sub(r"[_.:,*#-]", " ", text.casefold()).split())


class Target(NamedTuple):
    key: str
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key


@dataclass(frozen=True)
class Shape:
    """The columns of one kind of import."""

    columns: Sequence[Column]
    column: Callable[[str], Column | None]
    identifier: str
    can_be_stated: tuple[str, ...] = ()  # required, but the user may give one value for all rows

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
        if fertiliser := re.fullmatch(r"fertili[sz]er[\s:_-]+(.+)", name.strip(), re.IGNORECASE):
            return self.column(FERTILISER + fertiliser[1].strip())
        wanted = words(name)
        for column in self.columns:
            names = (column.key, column.label, *_ALIASES.get(column.key, ()))
            if wanted in map(words, names):
                # A lone "fertiliser" column names no product, so it is its own name.
                return self.column(column.key) or self.column(FERTILISER + column.label)
        return None

    def targets(self, headings: Sequence[str], chosen: Mapping[str, str]) -> list[Target | None]:
        """`chosen` gives the user's word on a heading: another heading, or nothing to skip it."""
        said = {words(theirs): ours for theirs, ours in chosen.items()}
        return [self.target(said.get(words(each), each)) if each else None for each in headings]


def is_unit(text: str) -> bool:
    try:
        return bool(read_unit(text))
    except BadValueError:
        return False
