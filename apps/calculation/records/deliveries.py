"""Deliveries of ethanol. Only those for transport, in the host country and the period, count."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, localcontext
from functools import cache, partial
from typing import NamedTuple, Self

from msgspec import structs

from ..countries import country_code, country_names
from ..language.dates import Span, read_iso_day
from ..language.expressions import Fact
from ..language.messages import gettext as _
from ..language.messages import gettext_noop
from ..language.numbers import ARITHMETIC, BadValueError
from ..language.parameters import Number
from ..language.ranges import ANY_SIGN
from ..language.text import clean_name
from .invoice_numbers import invoice_key
from .tables import Column, RecordKind, Records, Rows, Summary, amount_in

DELIVERIES = "deliveries"
TRANSPORT, EXPORT, NON_FUEL, OUTSIDE = "transport", "export", "non-fuel", "outside"
VERDICTS = {
    TRANSPORT: gettext_noop("Counted"),
    EXPORT: gettext_noop("Left out: exported"),
    NON_FUEL: gettext_noop("Left out: not for transport"),
    OUTSIDE: gettext_noop("Left out: outside the period"),
}
_USES = {
    TRANSPORT: "transport, transportation, fuel, transport fuel, gasohol, blending, "
    "เชื้อเพลิง, nhiên liệu, combustível",
    EXPORT: "export, exports, exported, ส่งออก, xuất khẩu, exportação",
    NON_FUEL: "non-fuel, non fuel, nonfuel, other, industrial, industry, beverage, potable, "
    "อุตสาหกรรม, công nghiệp, outros fins",
}
USES = {
    TRANSPORT: gettext_noop("Transport"),
    EXPORT: gettext_noop("Export"),
    NON_FUEL: gettext_noop("Non-fuel"),
}
_USE_WORDS = {word: use for use, words in _USES.items() for word in words.split(", ")}
MAX_REPEATS_NAMED = 20


def _read_use(text: str) -> str:
    if use := _USE_WORDS.get(clean_name(text).casefold()):
        return use
    raise BadValueError(_("“%s” is not a use. Write transport, export or non-fuel.") % text[:60])


class Lot(NamedTuple):
    """A day's deliveries to one buyer, for one use and country."""

    day: date
    buyer: str
    use: str
    country: str
    amount: Decimal


def verdict(day: date, use: str, country: str, span: Span, host_country: str) -> str:
    if not span.start <= day <= span.end:
        return OUTSIDE
    return use if country == host_country else EXPORT


@dataclass(frozen=True)
class DeliveredTotal(Fact):
    span: Span


class DeliveriesSummary(Summary, frozen=True):
    lots: tuple[Lot, ...]
    repeats: int
    repeated_invoices: tuple[str, ...]  # the first few

    def exchanging(self, out: Self, into: Self) -> Self:
        taken_back = (lot._replace(amount=-lot.amount) for lot in out.lots)
        return structs.replace(self, lots=(*self.lots, *taken_back, *into.lots))

    def in_brief(self, span: Span) -> Self:
        months: dict[tuple[date, str, str], Decimal] = defaultdict(Decimal)
        for lot in (lot for lot in self.lots if span.start <= lot.day <= span.end):
            months[max(lot.day.replace(day=1), span.start), lot.use, lot.country] += lot.amount
        lots = (Lot(day, "", use, country, total) for (day, use, country), total in months.items())
        return structs.replace(self, lots=tuple(lots))

    def by_buyer(self, span: Span, host_country: str) -> dict[str, dict[str, Decimal]]:
        """Return each buyer's amount for each verdict."""
        buyers: dict[str, dict[str, Decimal]] = {}
        for lot in self.lots:
            if lot.buyer not in buyers:
                buyers[lot.buyer] = dict.fromkeys(VERDICTS, Decimal(0))
            found = verdict(lot.day, lot.use, lot.country, span, host_country)
            buyers[lot.buyer][found] += lot.amount
        return buyers

    def by_verdict(self, span: Span, host_country: str) -> dict[str, Decimal]:
        buyers = self.by_buyer(span, host_country).values()
        return {key: sum((buyer[key] for buyer in buyers), Decimal(0)) for key in VERDICTS}

    def counted(self, span: Span, host_country: str, symbol: str, unit: str) -> DeliveredTotal:
        label = _("Delivered for transport in the host country, %s") % span.in_words
        amount = self.by_verdict(span, host_country)[TRANSPORT]
        return DeliveredTotal(
            f"deliveries:{span.start}:{span.end}", label, symbol, unit, amount, span
        )


class SalesUnit(NamedTuple):
    """What a methodology's product is sold by."""

    symbol: str
    others: tuple[str, ...]  # that forms and files may use
    singular: str
    plural: str

    @property
    def number(self) -> Number:
        return amount_in(self.symbol, *self.others)


LITRES = SalesUnit("l", ("kl", "m3"), gettext_noop("litre"), gettext_noop("litres"))


class Deliveries(RecordKind[DeliveriesSummary]):
    is_unique = False
    summary_type = DeliveriesSummary

    def summarise(self, rows: Rows) -> DeliveriesSummary:
        amount: defaultdict[tuple[str, str, str, str], Decimal] = defaultdict(Decimal)
        spellings: dict[str, str] = {}
        columns = (rows.columns[key] for key in ("date", "buyer", "use", "country"))
        with localcontext(ARITHMETIC):
            volumes = rows.numbers("volume")
            for day, buyer, use, country, volume in zip(*columns, volumes, strict=True):
                amount[day, spellings.setdefault(buyer.casefold(), buyer), use, country] += volume
        lots = tuple(
            Lot(date.fromisoformat(key[0]), *key[1:], total) for key, total in amount.items()
        )
        invoices = Counter(invoice.upper() for invoice in rows.columns["invoice"] if invoice)
        repeated = [invoice for invoice, count in invoices.items() if count > 1]
        named = tuple(repeated[:MAX_REPEATS_NAMED])
        return DeliveriesSummary(lots, len(repeated), named, **rows.outline)

    def superseded(self, old: Rows, new: Rows) -> set[int]:
        """Match by invoice within the new rows' days, or by day and buyer where one has none.

        One invoice may cover tankers in two months' files, and a return may bear its number too.
        """

        def marks(rows: Rows) -> Iterator[tuple[str, str, tuple[str, str]]]:
            columns = (rows.columns[key] for key in ("date", "buyer", "invoice", "volume"))
            for day, buyer, invoice, volume in zip(*columns, strict=True):
                sign = "-" * volume.startswith("-")
                yield day, invoice and sign + invoice_key(invoice), (day, sign + buyer.casefold())

        arriving = list(marks(new))
        first, last = min(new.columns["date"]), max(new.columns["date"])
        invoices = {invoice for _day, invoice, _lot in arriving}
        lots = {lot for _day, _invoice, lot in arriving}
        uninvoiced = {lot for _day, invoice, lot in arriving if not invoice}
        return {
            row
            for row, (day, invoice, lot) in enumerate(marks(old))
            if first <= day <= last
            and ((invoice in invoices or lot in uninvoiced) if invoice else lot in lots)
        }

    def totals(
        self, summary: DeliveriesSummary, span: Span, host_country: str
    ) -> dict[str, Decimal]:
        return summary.by_verdict(span, host_country)

    def remarks(
        self, records: Records[DeliveriesSummary], span: Span, host_country: str
    ) -> Callable[[int], str]:
        columns = records.load().columns

        def remark(row: int) -> str:
            day, use, country = (columns[key][row] for key in ("date", "use", "country"))
            found = verdict(date.fromisoformat(day), use, country, span, host_country)
            remarks = [] if found == TRANSPORT else [_(VERDICTS[found])]
            if columns["volume"][row].startswith("-"):
                remarks.append(_("Return or credit note"))
            if columns["invoice"][row].upper() in records.summary.repeated_invoices:
                remarks.append(_("Repeated invoice"))
            return " · ".join(remarks)

        return remark


@cache
def deliveries_in(unit: SalesUnit) -> Deliveries:
    needed = partial(Column, required=True)
    stated = partial(needed, can_be_stated=True)
    columns = (
        needed(
            "date",
            gettext_noop("Date"),
            read=lambda text: str(read_iso_day(text)),
            calendar="day",
            aliases=("delivery date", "วันที่", "ngày", "data"),
            hints=(
                "loading date",
                "dispatch date",
                "invoice date",
                "billing date",
                "doc date",
                "posting date",
                "day",
            ),
            example="2024-01-31",
        ),
        needed(
            "buyer",
            gettext_noop("Buyer"),
            read=clean_name,
            aliases=("customer", "ลูกค้า", "ผู้ซื้อ", "khách hàng", "cliente", "comprador"),
            hints=("customer name", "buyer name", "sold to", "sold to party", "client"),
            example=gettext_noop("Example Oil"),
        ),
        needed(
            "invoice",
            gettext_noop("Invoice"),
            read=clean_name,
            aliases=("invoice no", "invoice number", "เลขที่ใบกำกับ", "số hóa đơn", "nota fiscal"),
            hints=("inv no", "billing document", "document no", "doc no", "nf"),
            may_be_empty=True,
            example="INV-0001",
        ),
        needed(
            "volume",
            gettext_noop("Volume"),
            amount_in(unit.symbol, *unit.others, within=ANY_SIGN),
            aliases=("quantity", "ปริมาณ", "số lượng", "quantidade"),
            hints=("qty", "net weight", "net", "weight", "น้ำหนักสุทธิ", "peso líquido"),
            by_weight=unit is LITRES,
            example="32000",
        ),
        stated(
            "use",
            gettext_noop("Use"),
            read=_read_use,
            told_by=_read_use,
            choices=USES.copy,
            aliases=("end use", "usage", "purpose", "การใช้", "mục đích", "uso", "finalidade"),
            example=TRANSPORT,
        ),
        stated(
            "country",
            gettext_noop("Country"),
            read=country_code,
            choices=country_names,
            aliases=("ประเทศ", "quốc gia", "país"),
            hints=("destination", "dest", "destination country", "ship to country"),
            example="TH",
        ),
    )
    return Deliveries(
        key=DELIVERIES,
        title=gettext_noop("Deliveries"),
        help=gettext_noop(
            "One row for each delivery, with its use (transport, export or non-fuel) and country. "
            "A return has a minus sign. "
            "It gives the ethanol used in transport, and each buyer's volume."
        ),
        origin=gettext_noop("from the deliveries"),
        rows_noun=gettext_noop("deliveries"),
        columns=columns,
        identifier="invoice",
    )
