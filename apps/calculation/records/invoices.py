"""Invoices that are counted more than once: in two periods, or under two spellings in one."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ..i18n import gettext as _
from ..inputs import ProjectInputs
from ..memo import Memo
from ..methodology import Check
from ..numbers import show_briefly
from ..periods import Span
from ..scope import Scope
from .deliveries import TRANSPORT, verdict
from .tables import Rows

NAMED = 5


@dataclass
class Invoice:
    litres: Decimal = Decimal(0)
    spellings: dict[str, str] = field(default_factory=dict)  # by their upper case

    @property
    def name(self) -> str:
        return next(iter(self.spellings.values()))


def invoice_key(number: str) -> str:
    """Reduce an invoice number to its letters and digits: "inv 00-12" is "INV12"."""
    letters = re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", number)).upper()
    if not letters.isascii():
        letters = "".join(str(unicodedata.decimal(char, char)) for char in letters)
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", letters) or number


def counted_invoices(rows: Rows, span: Span, host_country: str) -> dict[str, Invoice]:
    """Return the invoices that count towards a period, by their key."""
    invoices: defaultdict[str, Invoice] = defaultdict(Invoice)
    columns = (rows.columns[key] for key in ("invoice", "date", "use", "country"))
    for number, day, use, country, litres in zip(*columns, rows.numbers("volume"), strict=True):
        if verdict(date.fromisoformat(day), use, country, span, host_country) == TRANSPORT:
            invoice = invoices[invoice_key(number)]
            invoice.litres += litres
            invoice.spellings.setdefault(number.upper(), number)
    return invoices


@dataclass
class Repeats:
    count: int = 0
    litres: Decimal = Decimal(0)
    names: list[str] = field(default_factory=list)  # the first few

    def add(self, name: str, litres: Decimal) -> None:
        self.count += 1
        self.litres += litres
        if len(self.names) < NAMED:
            self.names.append(name)

    @property
    def in_words(self) -> dict[str, object]:
        names = ", ".join(self.names) + (", …" if self.count > NAMED else "")
        return {
            "count": show_briefly(Decimal(self.count)),
            "litres": show_briefly(self.litres),
            "names": names,
        }


# By a period's number, and then by that of the period which counts the same invoices.
Overlaps = dict[int, dict[int, Repeats]]


_OVERLAPS = Memo[Overlaps](256)


def _overlaps(project: ProjectInputs) -> Overlaps:
    """Read every period's rows, once for as long as none of them changes."""
    periods = {
        number: (period.span, period.deliveries)
        for number, (_crediting, period) in enumerate(project.periods(), 1)
        if period.deliveries
    }

    def work_out() -> Overlaps:
        found: Overlaps = {number: {} for number in periods}
        counted: defaultdict[str, list[tuple[int, str, Decimal]]] = defaultdict(list)
        for number, (span, records) in periods.items():
            invoices = counted_invoices(records.load(), span, project.host_country)
            for key, invoice in invoices.items():
                for other, name, litres in counted[key][-NAMED:]:
                    found[number].setdefault(other, Repeats()).add(invoice.name, invoice.litres)
                    found[other].setdefault(number, Repeats()).add(name, litres)
                counted[key].append((number, invoice.name, invoice.litres))
                if len(invoice.spellings) > 1:
                    spellings = " = ".join(list(invoice.spellings.values())[:NAMED])
                    found[number].setdefault(number, Repeats()).add(spellings, invoice.litres)
        return found

    digests = ((number, span, each.summary.digest) for number, (span, each) in periods.items())
    return _OVERLAPS.get((project.host_country, *digests), work_out)


def check_invoices(scope: Scope) -> Iterator[Check]:
    setting = scope.setting
    if not setting.period.deliveries:
        return
    address = setting.project.methodology.sales.volume.address(scope)
    for other, repeats in _overlaps(setting.project)[setting.number].items():
        if other == setting.number:
            code = "respelt-invoices"
            message = _(
                "Invoice numbers that differ only in spacing or punctuation (%(count)s, for "
                "%(litres)s l): %(names)s. All count."
            )
        else:
            code = "invoices-of-another-period"
            message = _(
                "Invoices that period %(other)d counts as well (%(count)s, for %(litres)s l "
                "here): %(names)s. All count."
            )
        message %= {**repeats.in_words, "other": other}
        yield Check.warning(code, address, message, other, repeats.count, repeats.litres)
