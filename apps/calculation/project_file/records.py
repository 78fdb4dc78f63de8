"""A period's optional records, each under the key of its kind."""

from typing import Any

from ..language.messages import gettext as _
from ..language.numbers import BadValueError
from ..language.text import clean_name, clean_text, is_printable
from ..records.tables import MAX_COLUMNS, MAX_RECORDS, Column, Fill, RecordKind, Records, Rows
from ..records.validation import CellProblem, converted, normalise, table_problems
from .origins import read_origin
from .problems import Problems
from .syntax import JsonNumber, listed, members, scalar, suggestion

_MEMBERS = ("columns", "rows", "gaps", "files", "units")
_CELL_TYPES = {str, JsonNumber, type(None)}


def write_records(kind: RecordKind[Any], rows: Rows) -> dict[str, object]:
    headings = [column.heading for column in kind.columns_of(rows.columns)]
    written: dict[str, object] = {"columns": headings, "rows": list(rows)}
    extras = {"gaps": rows.fills, "files": rows.origin.accounts, "units": rows.origin.units}
    return written | {key: extra for key, extra in extras.items() if extra}


def read_records(
    kind: RecordKind[Any], raw: object, problems: Problems, place: str
) -> Records[Any] | None:
    before = len(problems)
    found = members(raw, _MEMBERS, problems, place, kind.key) or {}
    headings = listed(found.get("columns"), MAX_COLUMNS, problems, place, f"{kind.key}.columns")
    columns = _columns(kind, headings, problems, place)
    given = listed(found.get("rows"), MAX_RECORDS, problems, place, f"{kind.key}.rows")
    fills = _fills(found.get("gaps", []), problems, place, f"{kind.key}.gaps")
    origin = read_origin(kind, found, problems, place)
    if found.get("rows") == []:
        problems.add(place, f"{kind.key}.rows", _("At least one is needed."))
    good, width = [], len(headings)
    for position, row in enumerate(given, 1):
        if isinstance(row, list) and len(row) == width and _CELL_TYPES.issuperset(map(type, row)):
            good.append(row)
        else:
            message = _("Must be a list of %d numbers or texts.") % width
            problems.add(place, f"{kind.key}[{position}]", message)
    if len(problems) > before:
        return None
    faults: list[CellProblem] = []
    cells = ([scalar(cell) for cell in column] for column in zip(*good, strict=True))
    pairs = zip(columns, cells, strict=True)
    by_key = {column.key: _cells(column, texts, faults) for column, texts in pairs}
    for column in kind.columns:
        if column.required:
            by_key.setdefault(column.key, [""] * len(good))
    rows = Rows(by_key, fills, origin)
    faults += table_problems(kind, rows, lambda row: _("row %d") % (row + 1))
    for fault in sorted(faults):
        problems.add(place, f"{kind.key}[{fault.row + 1}].{fault.column}", fault.message)
    return None if faults else kind.records(rows)


def _cells(column: Column, texts: list[str], faults: list[CellProblem]) -> list[str]:
    return converted(column.key, texts, lambda text: text and normalise(column, text), faults)


def _columns(
    kind: RecordKind[Any], headings: list[object], problems: Problems, place: str
) -> list[Column]:
    columns: dict[str, Column] = {}
    for heading in headings:
        text = heading if isinstance(heading, str) and is_printable(heading) else ""
        column = kind.column(text.rpartition(" (")[0] or text)
        if column is None or column.heading != text or column.key.casefold() in columns:
            hint = suggestion(text, [known.heading for known in kind.columns])
            message = _("“%s” is unknown or repeated.") % text + hint
            problems.add(place, f"{kind.key}.columns", message)
        else:
            columns[column.key.casefold()] = column
    for column in kind.columns:
        if column.required and not column.may_be_empty and column.key not in columns:
            problems.add(place, f"{kind.key}.columns", _("“%s” is needed.") % column.heading)
    return list(columns.values())


def _fills(raw: object, problems: Problems, place: str, key: str) -> tuple[Fill, ...]:
    fills = []
    for item in listed(raw, MAX_COLUMNS * 10, problems, place, key):
        found = members(item, Fill.__struct_fields__, problems, place, key) or {}
        try:
            column, count, value, reason = (scalar(found.get(n)) for n in Fill.__struct_fields__)
            if not (column and value and reason and count.isdecimal() and len(count) < 8):
                raise BadValueError(_("Each needs a column, a count, a value and a reason."))
            fill = Fill(clean_name(column), int(count), clean_name(value), clean_text(reason))
            fills.append(fill)
        except BadValueError as error:
            problems.add(place, key, str(error))
    return tuple(fills)
