"""What stands in a form's boxes, and the edits that it means."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.calculation.engine.instruments import uncertainty
from apps.calculation.language.entries import BLANK, NO_ROWS, ROW_ID, Address, Entries, Entry
from apps.calculation.language.numbers import BadValueError, NumberFormat, OtherFormatError, show
from apps.calculation.language.parameters import Choice, Number, Parameter, Table, Text, YesNo
from apps.calculation.language.text import clean_text, typed_text
from apps.common.digests import digest

from ..merge import Edits, ValueEdit, editable_part

THEIRS = "theirs"
YES_NO = {"yes": True, "no": False}


def entry_digest(entry: Entry) -> str:
    return digest(editable_part(entry))


@dataclass(frozen=True)
class Typed:
    text: str = ""
    unit: str = ""
    source: str = ""
    comment: str = ""
    uncertainty: str = ""
    seen: str = entry_digest(BLANK)  # the entry that was stored when the form was opened
    meant: str = ""  # the text that the user has confirmed to be in the other number format
    confirm: bool = False
    resolve: str = ""  # "theirs", or the digest of the entry that the user chose to replace

    @classmethod
    def posted(cls, data: QueryDict, address: Address) -> "Typed":
        names = ("unit", "source", "comment", "uncertainty", "seen", "meant", "resolve")
        boxes = {name: data.get(f"{address}:{name}", "") for name in names}
        confirm = any(str(address) in section.split() for section in data.getlist("confirm"))
        return cls(data.get(str(address), "").strip(), confirm=confirm, **boxes)

    @classmethod
    def stored(cls, entry: Entry, usual_unit: str = "") -> "Typed":
        if entry.given is not None:
            text = show(entry.given)
        elif isinstance(entry.value, bool):
            text = "yes" if entry.value else "no"
        else:
            text = str(entry.value or "")
        unit = usual_unit if entry.given is None else entry.unit
        spread = "" if entry.uncertainty is None else show(entry.uncertainty)
        return cls(text, unit, entry.source, entry.comment, spread, entry_digest(entry))

    def entry(self, parameter: Parameter, number_format: NumberFormat) -> Entry:
        entry = self._value(parameter, number_format) if self.text else BLANK
        source, comment = clean_text(self.source), clean_text(self.comment)
        spread = self._uncertainty(number_format) if isinstance(parameter, Number) else None
        return replace(entry, source=source, comment=comment, uncertainty=spread)

    def _uncertainty(self, number_format: NumberFormat) -> Decimal | None:
        text = self.uncertainty.strip().removeprefix("±")
        try:
            return uncertainty.parse(text, number_format).given if text else None
        except BadValueError as error:
            raise BadValueError(_("Uncertainty: %s") % error) from None

    def _value(self, parameter: Parameter, number_format: NumberFormat) -> Entry:
        match parameter:
            case Number():
                try:
                    return parameter.parse(self.text, number_format, self.unit)
                except OtherFormatError:
                    if self.meant != self.text:
                        raise
                    return parameter.parse(self.text, number_format.other, self.unit)
            case Text():
                return Entry(typed_text(self.text, one_line=parameter.one_line) or None)
            case YesNo() if self.text in YES_NO:
                return Entry(YES_NO[self.text])
            case Choice() if self.text in parameter.options:
                return Entry(self.text)
            case Table() if self.text == NO_ROWS:
                return Entry(NO_ROWS)
        raise BadValueError(_("Choose one of the options."))


def posted_format(data: QueryDict) -> NumberFormat:
    """Return the format that the form was shown in, which the user may have changed since."""
    is_comma = data.get("number_format") == NumberFormat.COMMA
    return NumberFormat.COMMA if is_comma else NumberFormat.POINT


class PostedValues:
    """Reads a posted entry form into edits, and into errors for what cannot be read."""

    def __init__(self, data: QueryDict, parameters: Iterable[Parameter], stored: Entries) -> None:
        self.data, self.stored, self.edits = data, stored, Edits()
        self.typed: dict[Address, Typed] = {}
        self.errors: dict[Address, BadValueError] = {}
        for parameter in parameters:
            self._read(parameter, Address(parameter.key))
            if isinstance(parameter, Table):
                for row in filter(ROW_ID.fullmatch, data.getlist(f"{parameter.key}:rows")):
                    for column in parameter.columns:
                        self._read(column, Address(parameter.key, row, column.key))

    def _read(self, parameter: Parameter, address: Address) -> None:
        typed = Typed.posted(self.data, address)
        if f"{address.whole_row}:remove" in self.data and address.row:
            self.edits.removals[address] = typed.seen
        elif f"{address}:seen" in self.data:
            self.typed[address] = typed
            if typed.resolve == THEIRS:
                return
            try:
                entry = typed.entry(parameter, posted_format(self.data))
            except BadValueError as error:
                self.errors[address] = error
                return
            if isinstance(parameter, Text) and typed.text == self.stored.get(address, BLANK).value:
                entry = replace(entry, value=typed.text)  # untouched, so not cleaned afresh
            self.edits.values[address] = ValueEdit(typed.seen, entry, typed.resolve, typed.confirm)
