"""Reads one `fixed` or `values` object against a catalogue."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ..engine.instruments import uncertainty
from ..language.entries import BLANK, NO_ROWS, Address, Entry, Month
from ..language.messages import gettext as _
from ..language.numbers import BadValueError, read_plain
from ..language.parameters import MAX_ROWS, Choice, Number, Parameter, Table, Text, YesNo
from ..language.text import clean_text
from ..language.units import convert, same_kind
from ..records.monthly import for_a_month, require_valid_months
from .problems import Problems, key_of
from .syntax import JsonNumber, JsonObject, listed, members, one_of, scalar

MAX_MONTHS = 36
_ANNOTATED = ("value", "source", "comment", "typed", "unconfirmed", "uncertainty", "monthly")


def read_quantity(number: Number, text: str) -> Entry:
    return number.entry(*read_plain(text))


class ValuesParser:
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
            if "uncertainty" in extras:
                entry = replace(entry, uncertainty=_uncertainty(parameter, extras["uncertainty"]))
            if "monthly" in extras:
                entry = replace(entry, months=self._months(parameter, address, extras["monthly"]))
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
                chosen = [name for name in options if name.lower() == str(raw).strip().lower()]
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

    def _months(self, parameter: Parameter, address: Address, raw: object) -> tuple[Month, ...]:
        require_valid_months(parameter, ())
        assert isinstance(parameter, Number)
        key, months = f"{key_of(address)}.monthly", []
        for item in listed(raw, MAX_MONTHS, self.problems, self.place, key):
            found = members(item, Month.__struct_fields__, self.problems, self.place, key) or {}
            given = (scalar(found.get(name)) for name in Month.__struct_fields__)
            month, unit, reading, receipt, reason = given
            unit = parameter.entry(Decimal(1), unit).unit
            amounts = (_amount(parameter, text, unit) for text in (reading, receipt))
            months.append(Month(month, unit, next(amounts), next(amounts), clean_text(reason)))
        require_valid_months(parameter, months)
        return tuple(sorted(months, key=lambda month: month.month))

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


def _amount(number: Number, text: str, unit: str) -> Decimal | None:
    if not text:
        return None
    amount, own_unit = read_plain(text)
    entry = for_a_month(number).entry(amount, own_unit or unit)
    if not same_kind(entry.unit, unit):
        message = _("%(text)s is in another kind of unit than its month's “unit”, %(unit)s.")
        raise BadValueError(message % {"text": text, "unit": unit})
    return convert(amount, entry.unit, unit)


def _uncertainty(parameter: Parameter, raw: object) -> Decimal | None:
    if not isinstance(parameter, Number):
        raise BadValueError(_("Only a number has an uncertainty."))
    return read_quantity(uncertainty, scalar(raw)).given


def _annotate(entry: Entry, extras: Mapping[str, object]) -> Entry:
    texts: dict[str, Any] = {}
    for name in ("source", "comment", "typed"):
        text = extras.get(name)
        if text is not None and not isinstance(text, str):
            raise BadValueError(_("Its “%s” must be text, in quotes.") % name)
        texts[name] = clean_text(text or "", one_line=name == "typed")
    unconfirmed = extras.get("unconfirmed", False)
    if not isinstance(unconfirmed, bool):
        raise BadValueError(_("Its “unconfirmed” must be true or false."))
    texts["typed"] = (texts["typed"] or entry.typed) if entry.given is not None else ""
    return replace(entry, **texts, unconfirmed=unconfirmed and entry.value is not None)
