"""Unused columns that may hold a part of some figure. Leaving one out must be a choice."""

from typing import NamedTuple

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.units import is_unit, read_unit
from apps.calculation.records.tables import Column

from ..formats.sheets import Cell
from . import vocabulary
from .cells import is_figure
from .headings import Shape, split_unit, words
from .table import Heading, Table

_CHANGES_NOTHING = {"", "-", 0.0, "0", 1.0, "1"}


def resembled(shape: Shape, heading: Heading) -> list[Column]:
    """Return the columns that a heading names among other words, in a unit that they take."""
    name, unit = split_unit(heading.text)
    if not (name and is_unit(unit)):
        return []
    theirs = f" {words(name)} "

    def is_named(column: Column) -> bool:
        names = [words(text) for text in (column.key, *column.aliases)]
        # Thai has no spaces. "Lignite" is short for "Lignite amount".
        is_within = any(f" {n} " in theirs or (not n.isascii() and n in theirs) for n in names)
        return is_within or f" {names[0]} ".startswith(theirs)

    members = shape.columns_of(f + name for f, names in shape.members.items() for name in names)
    own = [column for column in shape.columns if not column.is_family]
    found = [
        column
        for column in own + members
        if column.adds_up
        and column.takes(read_unit(unit))
        and (is_named(column) or (column in members and f" {words(column.label)} " in theirs))
    ]
    if not found and vocabulary.FERTILISER.search(name):
        found = members + shape.columns_of(c.key + name for c in shape.columns if c.is_family)
    return [column for column in found if column.takes(read_unit(unit))]


class Caution(NamedTuple):
    text: str
    assurance: str


def ask_about_unusable(table: Table) -> None:
    """Ask about a column that would change the figures in a way that we cannot apply."""
    is_sales = table.shape.is_sales
    for heading in table.headings:
        if heading.target or heading.is_chosen or table.distinct(heading) <= _CHANGES_NOTHING:
            continue
        name = words(split_unit(heading.text)[0])
        if vocabulary.MULTIPLIER.fullmatch(name):
            caution = Caution(
                _("Nothing is multiplied by %s. If it has to be, do that in the file."),
                _("The amounts are right as they stand"),
            )
        elif is_sales and vocabulary.RETURNS_HEADING.fullmatch(name):
            caution = Caution(
                _("Nothing in %s is subtracted. If it has to be, add a column of net amounts."),
                _("The amounts are net already"),
            )
        elif not is_sales and any(map(vocabulary.PER_AREA.fullmatch, heading.samples)):
            caution = Caution(
                _("Some rows are marked as rates in %s. Add a column of units, such as l/ha."),
                _("The headings' units hold for every row"),
            )
        else:
            continue
        table.ask(f"unusable:{name}", caution.text % heading.name, {"ignore": caution.assurance})


def repeats_with_size(table: Table, heading: Heading, size: Heading) -> bool:
    """Say if a column's repeated names keep their area, as a farm's does on each of its loads."""
    is_name = table.texts(heading) - {""} and not all(map(is_figure, heading.samples))
    if not (is_name or vocabulary.NUMBER_HEADING.search(heading.text)):
        return False
    first: dict[Cell, Cell] = {}
    same = other = 0
    start = table.heading_rows.stop
    for name, area in zip(table.column(heading)[start:], table.column(size)[start:], strict=True):
        if name in first:
            same, other = same + (first[name] == area), other + (first[name] != area)
        elif name and area:
            first[name] = area
    return same > 2 * other and len(set(first.values())) > 1
