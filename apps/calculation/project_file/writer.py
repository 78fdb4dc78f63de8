from collections.abc import Mapping
from functools import partial

import msgspec

from ..engine.inputs import SCALES, PeriodInputs, ProjectInputs
from ..language.catalogue import Section, parameters_of
from ..language.entries import BLANK, NO_ROWS, Address, Entries, Entry, row_ids
from ..language.numbers import BadValueError
from ..language.parameters import Number, Parameter, Table
from .instruments import write_instrument
from .records import write_records
from .syntax import FORMAT
from .values import read_quantity

_encode = msgspec.json.Encoder(decimal_format="number").encode


def write_project(project: ProjectInputs) -> bytes:
    methodology = project.methodology
    instruments = list(map(write_instrument, project.instruments))
    document = {
        "format": FORMAT,
        "name": project.name,
        "methodology": methodology.key,
        "host_country": project.host_country,
        **({"scale": project.scale} if project.scale != SCALES[0] else {}),
        **_texts("details", project.details),
        **({"instruments": instruments} if instruments else {}),
        "fixed": _values(methodology.fixed_for_project, project.fixed),
        "crediting_periods": [
            {
                "kind": crediting.kind,
                "start": crediting.start,
                "years": crediting.years,
                "fixed": _values(methodology.fixed_for_crediting, crediting.fixed),
                **_part("design", methodology.design.sections, crediting.design),
                **_part("estimate", methodology.for_estimates.monitored, crediting.estimate),
                "monitoring_periods": [
                    {
                        "start": period.start,
                        "end": period.end,
                        **({"edition": period.edition} if period.edition else {}),
                        "values": _values(methodology.monitored, period.values),
                        **_texts("notes", period.notes),
                        **_texts("explanations", _explanations(period)),
                        **{
                            key: write_records(kind, period.records[key].load())
                            for key, kind in methodology.record_kinds.items()
                            if key in period.records
                        },
                    }
                    for period in crediting.periods
                ],
            }
            for crediting in project.crediting_periods
        ],
    }
    return _laid_out(document, b"\n") + b"\n"


def _laid_out(node: object, margin: bytes) -> bytes:
    """Write JSON indented, but with each record on one line."""
    inner = margin + b" "
    if isinstance(node, dict) and node:
        items = [_encode(key) + b": " + _laid_out(value, inner) for key, value in node.items()]
        return b"{" + inner + (b"," + inner).join(items) + margin + b"}"
    if isinstance(node, list | tuple) and node:
        items = [_laid_out(one, inner) if isinstance(one, dict) else _encode(one) for one in node]
        return b"[" + inner + (b"," + inner).join(items) + margin + b"]"
    return _encode(node)


def _explanations(period: PeriodInputs) -> dict[str, str]:
    """A warning's identity names a row by its id, and a file by its position."""
    renamed = {}
    for identity, text in period.explanations.items():
        code, _colon, rest = identity.partition(":")
        place, _colon, numbers = rest.partition(":")
        at = Address.parse(place)
        rows = row_ids(period.values, at.key) if at.row else []
        if at.row in rows:
            renamed[f"{code}:{at._replace(row=str(rows.index(at.row) + 1))}:{numbers}"] = text
        elif not rows:
            renamed[identity] = text
    return renamed


def _texts(key: str, texts: Mapping[str, str]) -> dict[str, object]:
    written = {name: text for name, text in texts.items() if text}
    return {key: written} if written else {}


def _part(key: str, sections: tuple[Section, ...], entries: Entries) -> dict[str, object]:
    return {key: values} if (values := _values(sections, entries)) else {}


def _values(sections: tuple[Section, ...], entries: Entries) -> dict[str, object]:
    catalogue = parameters_of(sections)
    written = {key: _value(catalogue[key], Address(key), entries) for key in catalogue}
    return {key: value for key, value in written.items() if value is not None}


def _value(parameter: Parameter, address: Address, entries: Entries) -> object:
    entry = entries.get(address, BLANK)
    value: object = entry.value
    if isinstance(parameter, Table):
        rows = [_row(parameter, row, entries) for row in row_ids(entries, parameter.key)]
        value = rows if rows or entry.value == NO_ROWS else None
    elif isinstance(parameter, Number) and entry.given is not None:
        value = _quantity(parameter, entry)
    extras: dict[str, object] = {
        "typed": entry.typed if entry.typed != value else "",
        "source": entry.source,
        "comment": entry.comment,
        "unconfirmed": entry.unconfirmed,
        "monthly": entry.months,
    }
    extras = {name: extra for name, extra in extras.items() if extra}
    if entry.uncertainty is not None:
        extras["uncertainty"] = entry.uncertainty
    return {"value": value, **extras} if extras else value


def _row(table: Table, row: str, entries: Entries) -> dict[str, object]:
    place = partial(Address, table.key, row)
    cells = {column.key: _value(column, place(column.key), entries) for column in table.columns}
    return {key: value for key, value in cells.items() if value is not None}


def _quantity(number: Number, entry: Entry) -> object:
    """Return what was typed if a file reads it the same way, or else the same in a file's style."""
    try:
        reread = read_quantity(number, entry.typed)
    except BadValueError:
        reread = BLANK
    if (str(reread.given), reread.unit) == (str(entry.given), entry.unit):
        return entry.typed
    return entry.given if entry.unit == number.unit else f"{entry.given:f} {entry.unit}"
