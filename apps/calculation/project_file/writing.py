from collections.abc import Mapping

import msgspec

from ..inputs import BLANK, NO_ROWS, Address, Entries, Entry, ProjectInputs, row_ids
from ..methodology import Section, parameters_of
from ..numbers import BadValueError
from ..parameters import Number, Parameter, Table
from .syntax import FORMAT
from .values import read_quantity


def write_project(project: ProjectInputs) -> bytes:
    methodology = project.methodology
    document = {
        "format": FORMAT,
        "name": project.name,
        "methodology": methodology.key,
        "host_country": project.host_country,
        **_texts("details", project.details),
        "fixed": _values(methodology.fixed_for_project, project.fixed),
        "crediting_periods": [
            {
                "kind": crediting.kind,
                "start": crediting.start,
                "years": crediting.years,
                "fixed": _values(methodology.fixed_for_crediting, crediting.fixed),
                "monitoring_periods": [
                    {
                        "start": period.start,
                        "end": period.end,
                        "values": _values(methodology.monitored, period.values),
                        **_texts("notes", period.notes),
                    }
                    for period in crediting.periods
                ],
            }
            for crediting in project.crediting_periods
        ],
    }
    encoded = msgspec.json.Encoder(decimal_format="number").encode(document)
    return msgspec.json.format(encoded, indent=1) + b"\n"


def _texts(key: str, texts: Mapping[str, str]) -> dict[str, object]:
    written = {name: text for name, text in texts.items() if text}
    return {key: written} if written else {}


def _values(sections: tuple[Section, ...], entries: Entries) -> dict[str, object]:
    written = {
        key: _value(parameter, Address(key), entries)
        for key, parameter in parameters_of(sections).items()
    }
    return {key: value for key, value in written.items() if value is not None}


def _value(parameter: Parameter, address: Address, entries: Entries) -> object:
    entry = entries.get(address, BLANK)
    value: object = entry.value
    if isinstance(parameter, Table):
        rows = [_row(parameter, row, entries) for row in row_ids(entries, parameter.key)]
        value = rows if rows or entry.value == NO_ROWS else None
    elif isinstance(parameter, Number) and entry.given is not None:
        value = _quantity(parameter, entry)
    extras = {
        "typed": entry.typed if entry.typed != value else "",
        "source": entry.source,
        "comment": entry.comment,
        "unconfirmed": entry.unconfirmed,
    }
    extras = {name: extra for name, extra in extras.items() if extra}
    return {"value": value, **extras} if extras else value


def _row(table: Table, row: str, entries: Entries) -> dict[str, object]:
    cells = {
        column.key: _value(column, Address(table.key, row, column.key), entries)
        for column in table.columns
    }
    return {key: value for key, value in cells.items() if value is not None}


def _quantity(number: Number, entry: Entry) -> object:
    """What was typed, if a file reads it the same way; else the same quantity in a file's style."""
    try:
        reread = read_quantity(number, entry.typed)
    except BadValueError:
        reread = BLANK
    if (str(reread.given), reread.unit) == (str(entry.given), entry.unit):
        return entry.typed
    return entry.given if entry.unit == number.unit else f"{entry.given:f} {entry.unit}"
