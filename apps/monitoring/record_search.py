"""Searching, sorting and sampling a period's records, and setting them out as lines."""

import hashlib
from collections.abc import Callable
from heapq import nsmallest
from operator import truediv
from typing import Any, NamedTuple

from apps.calculation.language.numbers import show_briefly
from apps.calculation.records.tables import Column, RecordKind, Rows
from apps.common.search import fold


def positions(kind: RecordKind[Any], rows: Rows, *, query: str, sort: str) -> list[int]:
    found = list(range(len(rows)))
    if query := fold(query.strip()):
        columns = kind.columns_of(rows.columns)
        texts = [rows.columns[column.key] for column in columns if not column.number]
        hits = {text for text in set().union(*texts) if query in fold(text)}
        found = [row for row in found if any(cells[row] in hits for cells in texts)]
    key = sort.removeprefix("-")
    if key in rows.columns and (column := kind.column(key)):
        cells = rows.columns[key]
        values: list[Any] = rows.numbers(key) if column.number else list(map(fold, cells))
        if column.per and column.is_rate(rows.unit_of(column)):
            values = list(map(truediv, values, rows.numbers(column.per.key)))
        found.sort(key=values.__getitem__, reverse=sort.startswith("-"))
    return found


def sample(kind: RecordKind[Any], rows: Rows, *, seed: str, size: int) -> list[int]:
    """Pick the rows whose SHA-256 of "seed:name" is lowest, which anyone can work out again."""
    names = rows.columns.get(kind.identifier) or [str(row + 1) for row in range(len(rows))]
    hashes = [hashlib.sha256(f"{seed}:{name}".encode()).digest() for name in names]
    return sorted(nsmallest(size, range(len(rows)), key=hashes.__getitem__))


def headings(kind: RecordKind[Any], rows: Rows) -> list[tuple[Column, str]]:
    return [(column, rows.unit_of(column)) for column in kind.columns_of(rows.columns)]


class Line(NamedTuple):
    number: int
    cells: list[tuple[str, bool]]  # each with whether it is a number
    remark: str = ""


def lines(
    kind: RecordKind[Any],
    rows: Rows,
    positions: list[int],
    remark: Callable[[int], str] = lambda row: "",
) -> list[Line]:
    columns = kind.columns_of(rows.columns)

    def cell(column: Column, row: int) -> tuple[str, bool]:
        text, is_number = rows.columns[column.key][row], bool(column.number)
        return show_briefly(rows.as_it_came(column, row)) if is_number and text else text, is_number

    return [
        Line(row + 1, [cell(column, row) for column in columns], remark(row)) for row in positions
    ]
