"""What a column's empty cells stand for. Only the user can say."""

from decimal import Decimal

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.text import clean_name
from apps.calculation.language.units import read_unit
from apps.calculation.records.tables import Column, Fill
from apps.calculation.records.validation import REFUSED

from .amounts import AmountReader
from .recipe import Gap
from .table import Heading, Table

ABOVE, EMPTY = "above", "empty:"  # an answer, and how the key of a stated value begins


def from_above(table: Table, heading: Heading, column: Column, values: list[str]) -> list[str]:
    """Some registers write a date or a name only where it changes."""
    is_name = column.key == table.shape.identifier
    is_needed = (column.required or is_name) and not column.may_be_empty
    if not is_needed or "" not in values or not values[0] or column.key in table.recipe.gaps:
        return values
    empty = [row for row, value in zip(table.rows, values, strict=True) if not value]
    text = _("Some cells in %(column)s are empty (line %(lines)s). What do they stand for?")
    text %= {"column": heading.name, "lines": table.lines(empty)}
    options = {ABOVE: _("The same as the cell above"), "missing": _("They are missing")}
    if table.ask(f"{ABOVE}:{column.key}", text, options) == ABOVE:
        table.continued.update(empty if is_name else ())
        for position in range(1, len(values)):
            values[position] = values[position] or values[position - 1]
    return values


def ask_about_parts(table: Table, headings: list[Heading], parts: list[list[str]]) -> None:
    """Ask about the rows where only some of the columns that add up have a figure."""
    rows = zip(table.rows, zip(*parts, strict=True), strict=True)
    empty = [
        (row, heading)
        for row, cells in rows
        if any(cells)
        for heading, cell in zip(headings, cells, strict=True)
        if not cell
    ]
    if not empty:
        return
    text = _("Of the columns that add up, one is empty in line %s. What does that mean?")
    options = {"none": _("There was none"), "missing": _("The figure is missing")}
    key, lines = f"parts:{headings[0].key}", table.lines({row for row, _heading in empty})
    if table.ask(key, text % lines, options) != "none":
        for row, heading in empty:
            table.refuse(row, heading, _("This cell is empty."), key)


def unit_for_gaps(column: Column, reader: AmountReader | None) -> str:
    return reader.unit if reader and reader.unit and column.takes(reader.unit) else column.unit


def close_gaps(
    table: Table,
    column: Column,
    reader: AmountReader | None,
    done: dict[str, list[str]],
    empty: list[int],
) -> Fill | None:
    """Put the stated value into the cells at these positions, if there is one."""
    heading, gap = table.heading(column.key), table.recipe.gaps.get(column.key)
    if gap is None and table.recipe.blanks_are_zero and column.takes_zero:
        gap = Gap("0", _("Empty cells mean zero."))
    if gap is None and heading:
        return None
    values, fill = [REFUSED] * len(empty), None
    if gap is None:
        message = _("The file has no column “%s”. Say what holds for all rows.") % column.key
        table.refuse(None, None, message, EMPTY + column.key)
    else:
        try:
            values, stated = _stated(column, reader, gap, done, empty)
            fill = Fill(column.key, len(empty), stated, gap.reason)
        except BadValueError as error:
            table.refuse(None, heading, _("The value for its empty cells: %s") % error)
    for position, value in zip(empty, values, strict=True):
        done[column.key][position] = value
    return fill


def _stated(
    column: Column,
    reader: AmountReader | None,
    gap: Gap,
    done: dict[str, list[str]],
    empty: list[int],
) -> tuple[list[str], str]:
    if reader is None:
        return [(column.read or clean_name)(gap.value)] * len(empty), gap.value
    unit = read_unit(gap.unit) if gap.unit else unit_for_gaps(column, reader)
    value = reader.converted(Decimal(gap.value), reader.checked(unit))
    return reader.finished([value] * len(empty), done, empty), f"{gap.value} {unit}"
