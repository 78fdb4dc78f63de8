"""Deliveries of ethanol. Only those for transport, in the host country and the period, count."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, localcontext
from typing import NamedTuple, Self

from msgspec import structs

from ..countries import country_code
from ..language.dates import Span, read_iso_day
from ..language.expressions import Fact
from ..language.messages import gettext as _
from ..language.messages import gettext_noop
from ..language.numbers import ARITHMETIC, BadValueError
from ..language.parameters import Number
from ..language.text import clean_name
from .tables import Column, RecordKind, Rows, Summary

TRANSPORT, EXPORT, NON_FUEL, OUTSIDE = "transport", "export", "non-fuel", "outside"
VERDICTS = {
    TRANSPORT: gettext_noop("Counted"),
    EXPORT: gettext_noop("Left out: exported"),
    NON_FUEL: gettext_noop("Left out: not for transport"),
    OUTSIDE: gettext_noop("Left out: outside the period"),
}
_USES = {
    TRANSPORT: "transport, transportation, fuel, transport fuel, gasohol, blending, เชื้อเพลิง",
    EXPORT: "export, exports, exported, ส่งออก, xuất khẩu",
    NON_FUEL: "non-fuel, non fuel, nonfuel, other, industrial, industry, beverage, potable",
}
_USE_WORDS = {word: use for use, words in _USES.items() for word in words.split(", ")}
MAX_REPEATS_NAMED = 20


def _read_use(text: str) -> str:
    if use := _USE_WORDS.get(clean_name(text).casefold()):
        return use
    raise BadValueError(_("“%s” is not a use. Write transport, export or non-fuel.") % text[:60])


_VOLUME = Number(key="", label="", unit="l", other_units=("kl", "m3"))
COLUMNS = (
    Column("date", gettext_noop("Date"), read=lambda text: str(read_iso_day(text)), required=True),
    Column("buyer", gettext_noop("Buyer"), read=clean_name, required=True),
    Column("invoice", gettext_noop("Invoice"), read=clean_name, required=True),
    Column("volume", gettext_noop("Volume"), _VOLUME, required=True),
    Column("use", gettext_noop("Use"), read=_read_use, required=True),
    Column("country", gettext_noop("Country"), read=country_code, required=True),
)


class Lot(NamedTuple):
    """A day's deliveries to one buyer, for one use and country."""

    day: date
    buyer: str
    use: str
    country: str
    litres: Decimal


def verdict(day: date, use: str, country: str, span: Span, host_country: str) -> str:
    if not span.start <= day <= span.end:
        return OUTSIDE
    return use if country == host_country else EXPORT


@dataclass(frozen=True, kw_only=True)
class DeliveredTotal(Fact):
    span: Span


class DeliveriesSummary(Summary, frozen=True):
    lots: tuple[Lot, ...]
    repeats: int
    repeated_invoices: tuple[str, ...]  # the first few

    def exchanging(self, out: Self, into: Self) -> Self:
        taken_back = (lot._replace(litres=-lot.litres) for lot in out.lots)
        return structs.replace(self, lots=(*self.lots, *taken_back, *into.lots))

    def in_brief(self, span: Span) -> Self:
        months: dict[tuple[date, str, str], Decimal] = defaultdict(Decimal)
        for lot in (lot for lot in self.lots if span.start <= lot.day <= span.end):
            months[max(lot.day.replace(day=1), span.start), lot.use, lot.country] += lot.litres
        lots = (
            Lot(day, "", use, country, litres) for (day, use, country), litres in months.items()
        )
        return structs.replace(self, lots=tuple(lots))

    def by_buyer(self, span: Span, host_country: str) -> dict[str, dict[str, Decimal]]:
        """Litres for each verdict."""
        buyers: dict[str, dict[str, Decimal]] = {}
        for lot in self.lots:
            if lot.buyer not in buyers:
                buyers[lot.buyer] = dict.fromkeys(VERDICTS, Decimal(0))
            buyers[lot.buyer][verdict(lot.day, lot.use, lot.country, span, host_country)] += (
                lot.litres
            )
        return buyers

    def by_verdict(self, span: Span, host_country: str) -> dict[str, Decimal]:
        buyers = self.by_buyer(span, host_country).values()
        return {each: sum((buyer[each] for buyer in buyers), Decimal(0)) for each in VERDICTS}

    def counted(self, span: Span, host_country: str, symbol: str) -> DeliveredTotal:
        return DeliveredTotal(
            key=f"deliveries:{span.start}:{span.end}",
            label=_("Delivered for transport in the host country, %s") % span.in_words,
            symbol=symbol,
            unit="l",
            amount=self.by_verdict(span, host_country)[TRANSPORT],
            span=span,
        )


def _summarise(rows: Rows) -> DeliveriesSummary:
    litres: defaultdict[tuple[str, str, str, str], Decimal] = defaultdict(Decimal)
    spellings: dict[str, str] = {}
    columns = (rows.columns[key] for key in ("date", "buyer", "use", "country"))
    with localcontext(ARITHMETIC):
        for day, buyer, use, country, volume in zip(*columns, rows.numbers("volume"), strict=True):
            litres[day, spellings.setdefault(buyer.casefold(), buyer), use, country] += volume
    lots = (
        Lot(date.fromisoformat(day), buyer, use, country, total)
        for (day, buyer, use, country), total in litres.items()
    )
    invoices = Counter(invoice.upper() for invoice in rows.columns["invoice"])
    repeated = [invoice for invoice, count in invoices.items() if count > 1]
    return DeliveriesSummary(
        len(rows),
        rows.digest,
        rows.fills,
        lots=tuple(lots),
        repeats=len(repeated),
        repeated_invoices=tuple(repeated[:MAX_REPEATS_NAMED]),
    )


DELIVERIES = RecordKind(
    key="deliveries",
    title=gettext_noop("Deliveries"),
    columns=COLUMNS,
    column={column.key: column for column in COLUMNS}.get,
    identifier="invoice",
    is_unique=False,
    summary_type=DeliveriesSummary,
    summarise=_summarise,
)
