"""What stands in one field's boxes, and the entry that it means."""

from dataclasses import dataclass, replace
from decimal import Decimal

from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.calculation.language.entries import BLANK, NO_ROWS, Address, Entry
from apps.calculation.language.numbers import (
    BadValueError,
    NumberFormat,
    OtherFormatError,
    read_typed,
    show,
)
from apps.calculation.language.parameters import (
    Choice,
    Number,
    Parameter,
    Table,
    Text,
    YesNo,
    uncertainty,
)
from apps.calculation.language.text import clean_text, typed_text
from apps.common.digests import digest

YES_NO = {"yes": True, "no": False}


def content(entry: Entry) -> tuple[str, str]:
    """The value as given. 38.5 kl and 38,500 l are equal, but not the same entry."""
    return (repr(entry.value), "") if entry.given is None else (f"{entry.given:f}", entry.unit)


def entry_digest(entry: Entry) -> str:
    return digest(*content(entry), entry.source, entry.comment, entry.uncertainty)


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
        def box(name: str) -> str:
            return data.get(f"{address}:{name}", "")

        return cls(
            text=data.get(str(address), "").strip(),
            unit=box("unit"),
            source=box("source"),
            comment=box("comment"),
            uncertainty=box("uncertainty").strip(),
            seen=box("seen"),
            meant=box("meant"),
            confirm=bool(box("confirm")),
            resolve=box("resolve"),
        )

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
        return replace(
            entry,
            source=clean_text(self.source),
            comment=clean_text(self.comment),
            uncertainty=self._uncertainty(number_format) if isinstance(parameter, Number) else None,
        )

    def _uncertainty(self, number_format: NumberFormat) -> Decimal | None:
        text = self.uncertainty.removeprefix("±")
        try:
            return uncertainty.converted(*read_typed(text, number_format)) if text else None
        except BadValueError as error:
            raise BadValueError(_("Uncertainty: %s") % error) from None

    def _value(self, parameter: Parameter, number_format: NumberFormat) -> Entry:
        match parameter:
            case Number():
                number, pasted_unit = self._number(number_format)
                entry = parameter.entry(number, pasted_unit or self.unit)
                typed = self.text if pasted_unit else f"{self.text} {entry.unit}"
                return replace(entry, typed=clean_text(typed, one_line=True))
            case Text():
                return Entry(typed_text(self.text, one_line=parameter.one_line) or None)
            case YesNo() if self.text in YES_NO:
                return Entry(YES_NO[self.text])
            case Choice() if self.text in parameter.options:
                return Entry(self.text)
            case Table() if self.text == NO_ROWS:
                return Entry(NO_ROWS)
        raise BadValueError(_("Choose one of the options."))

    def _number(self, number_format: NumberFormat) -> tuple[Decimal, str]:
        try:
            return read_typed(self.text, number_format)
        except OtherFormatError:
            if self.meant != self.text:
                raise
            return read_typed(self.text, number_format.other)
