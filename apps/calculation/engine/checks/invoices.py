"""Warns of invoices that count twice: in two periods, or under two spellings in one."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ...language.checks import Check
from ...language.context import Context
from ...language.memo import Memo
from ...language.messages import gettext as _
from ...records.invoices import NAMED, Repeats, counted_invoices
from ..inputs import ProjectInputs, setting_of

# By a period's number, and then by that of the period which counts the same invoices.
Overlaps = dict[int, dict[int, Repeats]]

_OVERLAPS = Memo[Overlaps](256)


def _overlaps(project: ProjectInputs) -> Overlaps:
    """Read every period's rows, once for as long as none of them changes."""
    numbered = enumerate((period for _crediting, period in project.periods()), 1)
    periods = {at: (period.span, period.deliveries) for at, period in numbered if period.deliveries}

    def work_out() -> Overlaps:
        found: Overlaps = {number: {} for number in periods}
        counted: defaultdict[str, list[tuple[int, str, Decimal]]] = defaultdict(list)
        for number, (span, records) in periods.items():
            invoices = counted_invoices(records.load(), span, project.host_country)
            for key, invoice in invoices.items():
                for other, name, amount in counted[key][-NAMED:]:
                    found[number].setdefault(other, Repeats()).add(invoice.name, invoice.amount)
                    found[other].setdefault(number, Repeats()).add(name, amount)
                counted[key].append((number, invoice.name, invoice.amount))
                if len(invoice.spellings) > 1:
                    spellings = " = ".join(list(invoice.spellings.values())[:NAMED])
                    found[number].setdefault(number, Repeats()).add(spellings, invoice.amount)
        return found

    digests = ((at, span, records.summary.digest) for at, (span, records) in periods.items())
    return _OVERLAPS.get((project.host_country, *digests), work_out)


def check_invoices(context: Context) -> Iterator[Check]:
    setting = setting_of(context)
    if not (setting.period.deliveries and (sales := setting.methodology.sales)):
        return
    address = sales.volume.address(context)
    for other, repeats in _overlaps(setting.project)[setting.number].items():
        if other == setting.number:
            code = "respelt-invoices"
            message = _(
                "Invoice numbers that differ only in spacing or punctuation (%(count)s, for "
                "%(amount)s %(unit)s): %(names)s. All count."
            )
        else:
            code = "invoices-of-another-period"
            message = _(
                "Invoices that period %(other)d counts as well (%(count)s, for %(amount)s %(unit)s "
                "here): %(names)s. All count."
            )
        message %= {**repeats.in_words, "other": other, "unit": sales.unit.symbol}
        yield Check.warning(code, address, message, other, repeats.count, repeats.amount)
