"""The invoices that count towards a period, and those that are repeated."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ..language.dates import Span
from ..language.numbers import show, show_briefly
from .deliveries import TRANSPORT, verdict
from .invoice_numbers import invoice_key
from .tables import Rows

NAMED = 5


@dataclass
class Invoice:
    amount: Decimal = Decimal(0)
    spellings: dict[str, str] = field(default_factory=dict)  # by their upper case

    @property
    def name(self) -> str:
        return next(iter(self.spellings.values()))


def counted_invoices(rows: Rows, span: Span, host_country: str) -> dict[str, Invoice]:
    """Return the invoices that count towards a period, by their key."""
    invoices: defaultdict[str, Invoice] = defaultdict(Invoice)
    columns = (rows.columns[key] for key in ("invoice", "date", "use", "country"))
    for number, day, use, country, amount in zip(*columns, rows.numbers("volume"), strict=True):
        found = verdict(date.fromisoformat(day), use, country, span, host_country)
        if number and found == TRANSPORT:
            invoice = invoices[invoice_key(number)]
            invoice.amount += amount
            invoice.spellings.setdefault(number.upper(), number)
    return invoices


@dataclass
class Repeats:
    count: int = 0
    amount: Decimal = Decimal(0)
    names: list[str] = field(default_factory=list)  # the first few

    def add(self, name: str, amount: Decimal) -> None:
        self.count += 1
        self.amount += amount
        if len(self.names) < NAMED:
            self.names.append(name)

    @property
    def in_words(self) -> dict[str, object]:
        names = ", ".join(self.names) + (", …" if self.count > NAMED else "")
        return {"count": show(self.count), "amount": show_briefly(self.amount), "names": names}
