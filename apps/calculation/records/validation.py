"""The checks on a table of records, whether it comes from a spreadsheet or a project file."""

from collections.abc import Callable, Iterator, Mapping
from itertools import filterfalse
from typing import Any, NamedTuple

from ..language.messages import gettext as _
from ..language.numbers import BadValueError, plain, read_plain
from .tables import Column, RecordKind, Rows

# Stands in a cell that has been refused already, so that it is not also reported as empty.
REFUSED = "?"


class CellProblem(NamedTuple):
    row: int  # counted from 0
    column: str
    message: str


def normalise(column: Column, text: str) -> str:
    """Return a cell in a project file's style, as it is stored."""
    if column.number:
        return plain(column.number.converted(*read_plain(text)))
    return column.read(text) if column.read else text


def converted(
    key: str,
    cells: list[Any],
    convert: Callable[[Any], str],
    problems: list[CellProblem],
    known: Mapping[Any, str] | None = None,
) -> list[str]:
    """Convert each distinct cell once: a long column holds few different values."""
    results, refusals = dict(known or {}), {}
    for cell in set(filterfalse(results.__contains__, cells)):
        try:
            results[cell] = convert(cell)
        except BadValueError as error:
            results[cell], refusals[cell] = REFUSED, str(error)
    if refusals:
        refused = ((row, refusals[cell]) for row, cell in enumerate(cells) if cell in refusals)
        problems.extend(CellProblem(row, key, message) for row, message in refused)
    return list(map(results.__getitem__, cells))


def gap_rows(column: Column, rows: Rows) -> list[int]:
    cells = rows.columns[column.key]
    if column.may_be_empty or "" not in cells:
        return []
    weights = [rows.columns[key] for key in column.weights if key in rows.columns]
    empty = (row for row, cell in enumerate(cells) if not cell)
    return [row for row in empty if not any(weight[row] == "0" for weight in weights)]


def table_problems(
    kind: RecordKind[Any], rows: Rows, place: Callable[[int], str]
) -> Iterator[CellProblem]:
    for column in kind.columns_of(rows.columns):
        message = _("This cell is empty.")
        yield from (CellProblem(row, column.key, message) for row in gap_rows(column, rows))
    names = rows.columns.get(kind.identifier, []) if kind.is_unique else []
    if len(set(map(str.casefold, names))) == len(names):
        return
    first: dict[str, int] = {}
    for row, name in enumerate(names):
        if first.setdefault(name.casefold(), row) != row and name not in ("", REFUSED):
            where = place(first[name.casefold()])
            message = _("“%(name)s” is repeated from %(where)s.") % {"name": name, "where": where}
            yield CellProblem(row, kind.identifier, message)
