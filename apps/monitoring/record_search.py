"""Searching, sorting and looking at the spread of a period's records."""

import hashlib
from heapq import nsmallest
from typing import Any

from apps.calculation.records.tables import RecordKind, Rows


def positions(kind: RecordKind[Any], rows: Rows, *, query: str, sort: str) -> list[int]:
    found = list(range(len(rows)))
    if query := query.strip().casefold():
        texts = [
            rows.columns[column.key]
            for column in kind.columns_of(rows.columns)
            if not column.number
        ]
        found = [row for row in found if any(query in cells[row].casefold() for cells in texts)]
    key = sort.removeprefix("-")
    if key in rows.columns and (column := kind.column(key)):
        values: list[Any] = (
            rows.numbers(key) if column.number else list(map(str.casefold, rows.columns[key]))
        )
        found.sort(key=values.__getitem__, reverse=sort.startswith("-"))
    return found


def sample(rows: Rows, *, seed: str, size: int) -> list[int]:
    """The farms whose SHA-256 of "seed:farm" is lowest, which anyone can work out again."""
    names = rows.columns.get("farm") or [str(row + 1) for row in range(len(rows))]
    return sorted(
        nsmallest(
            size,
            range(len(rows)),
            key=lambda row: hashlib.sha256(f"{seed}:{names[row]}".encode()).digest(),
        )
    )
