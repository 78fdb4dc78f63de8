"""Reads one `fixed` or `values` object against a catalogue."""

from collections.abc import Mapping
from dataclasses import replace

from ..i18n import gettext as _
from ..inputs import BLANK, NO_ROWS, Address, Entry
from ..numbers import BadValueError, read_plain
from ..parameters import MAX_ROWS, Choice, Number, Parameter, Table, Text, YesNo, clean_text
from .problems import Problems, key_of
from .syntax import JsonNumber, JsonObject, members, one_of

_ANNOTATED = ("value", "source", "comment", "typed", "unconfirmed")


def read_quantity(number: Number, text: str) -> Entry:
    return number.entry(*read_plain(text))


class ValuesReader:
    def __init__(self, place: str, problems: Problems) -> None:
        self.place = place
        self.problems = problems
        self.entries: dict[Address, Entry] = {}

    def read(
        self, raw: object, catalogue: Mapping[str, Parameter], key: str
    ) -> dict[Address, Entry]:
        for name, value in (members(raw, catalogue, self.problems, self.place, key) or {}).items():
            self._read(catalogue[name], Address(name), value)
        return self.entries

    def _read(self, parameter: Parameter, address: Address, raw: object) -> None:
        extras: dict[str, object] = {}
        if isinstance(raw, JsonObject):
            extras = members(raw, _ANNOTATED, self.problems, self.place, key_of(address)) or {}
            raw = extras.pop("value", None)
        try:
            entry = BLANK if raw is None else self._entry(parameter, raw)
            entry = _annotate(entry, extras)
        except BadValueError as error:
            self.problems.add(self.place, key_of(address), str(error))
        else:
            if entry != BLANK:
                self.entries[address] = entry

    def _entry(self, parameter: Parameter, raw: object) -> Entry:
        match parameter, raw:
            case Number() as number, JsonNumber(text=text):
                return read_quantity(number, text)
            case Number() as number, str(text):
                return replace(read_quantity(number, text), typed=clean_text(text, one_line=True))
            case Number(), _:
                raise BadValueError(_('Must be a number, or a string such as "12.5 t".'))
            case YesNo(), bool(answer):
                return Entry(answer)
            case YesNo(), _:
                raise BadValueError(_("Must be true or false, without quotes."))
            case Choice(options=options), _:
                chosen = [each for each in options if each.lower() == str(raw).strip().lower()]
                if not chosen:
                    raise BadValueError(one_of(raw, options))
                return Entry(chosen[0])
            case Text(one_line=one_line), str(text) | JsonNumber(text=text):
                return Entry(clean_text(text, one_line=one_line) or None)
            case Table() as table, list(rows):
                return self._rows(table, rows)
            case Table(), _:
                raise BadValueError(_("Must be a list of rows, in [ ]."))
        raise BadValueError(_("Must be text, in quotes."))

    def _rows(self, table: Table, rows: list[object]) -> Entry:
        if len(rows) > MAX_ROWS:
            raise BadValueError(_("A table holds at most %d rows.") % MAX_ROWS)
        columns = {column.key: column for column in table.columns}
        for position, raw in enumerate(rows, 1):
            row = Address(table.key, str(position))
            # Marks the row as there, so that an empty one is reported and not skipped.
            self.entries[row._replace(column=table.columns[0].key)] = BLANK
            cells = members(raw, columns, self.problems, self.place, key_of(row)) or {}
            for name, value in cells.items():
                self._read(columns[name], row._replace(column=name), value)
        return BLANK if rows else Entry(NO_ROWS)


def _annotate(entry: Entry, extras: Mapping[str, object]) -> Entry:
    texts = {}
    for name in ("source", "comment", "typed"):
        text = extras.get(name)
        if text is not None and not isinstance(text, str):
            raise BadValueError(_("Its “%s” must be text, in quotes.") % name)
        texts[name] = clean_text(text or "", one_line=name == "typed")
    unconfirmed = extras.get("unconfirmed", False)
    if not isinstance(unconfirmed, bool):
        raise BadValueError(_("Its “unconfirmed” must be true or false."))
    return replace(
        entry,
        source=texts["source"],
        comment=texts["comment"],
        typed=(texts["typed"] or entry.typed) if entry.given is not None else "",
        unconfirmed=unconfirmed and entry.value is not None,
    )
