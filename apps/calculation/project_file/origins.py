"""Where a period's records came from: each imported file's account, and their units."""

from typing import Any

from ..language.messages import gettext as _
from ..language.numbers import BadValueError
from ..language.text import clean_name, clean_text
from ..language.units import read_unit
from ..records.tables import MAX_ACCOUNTS, MAX_COLUMNS, Account, LeftOut, Origin, RecordKind
from .problems import Problems
from .syntax import listed, members, scalar


def read_origin(
    kind: RecordKind[Any], found: dict[str, Any], problems: Problems, place: str
) -> Origin:
    key, accounts, units = f"{kind.key}.files", [], {}
    try:
        for raw in listed(found.get("files", []), MAX_ACCOUNTS, problems, place, key):
            accounts.append(_account(raw, problems, place, key))
        key, given = f"{kind.key}.units", found.get("units", {})
        if not isinstance(given, dict) or len(given) > MAX_COLUMNS:
            raise BadValueError(_("Must be an object with a unit for each column."))
        for name, text in given.items():
            column, units[name] = kind.column(name), read_unit(_text(text))
            if column is None or not column.takes(units[name]):
                raise BadValueError(_("“%s” is no column of that unit.") % clean_name(name))
    except BadValueError as error:
        problems.add(place, key, str(error))
    return Origin(tuple(accounts), units)


def _account(raw: object, problems: Problems, place: str, key: str) -> Account:
    found = members(raw, Account.__struct_fields__, problems, place, key) or {}
    left_out, choices = (
        listed(found.get(name, []), MAX_ACCOUNTS, problems, place, key)
        for name in ("left_out", "choices")
    )
    groups = (members(g, LeftOut.__struct_fields__, problems, place, key) or {} for g in left_out)
    return Account(
        _text(found.get("file")),
        _count(found.get("counted")),
        tuple(
            LeftOut(
                _text(group.get("reason")), _count(group.get("count")), _text(group.get("lines"))
            )
            for group in groups
        ),
        tuple(map(_text, choices)),
        _count(found.get("replaced", "0")),
    )


def _text(raw: object) -> str:
    if not isinstance(raw, str):
        raise BadValueError(_("A name, reason, choice or unit must be text."))
    return clean_text(raw)


def _count(raw: object) -> int:
    if not ((text := scalar(raw)).isdecimal() and len(text) < 8):
        raise BadValueError(_("A count must be a whole number."))
    return int(text)
