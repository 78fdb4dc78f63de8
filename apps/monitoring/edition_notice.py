"""Tells where the latest edition of the methodology gives a frozen version fewer tonnes."""

from apps.calculation.language.memo import Memo
from apps.calculation.schemes.credits.latest_edition import Shortfall, shortfall

from .book import Book
from .models import MonitoringPeriod, Snapshot

_SHORTFALLS = Memo[Shortfall | None](1000)


def edition_notice(book: Book, period: MonitoringPeriod, snapshot: Snapshot | None) -> str:
    if snapshot is None or snapshot.figures.edition == book.methodology.edition:
        return ""
    earlier: list[tuple[Snapshot, bool]] = []
    for each in book.periods[: period.number - 1]:
        is_rejected = each.status == MonitoringPeriod.Status.REJECTED
        earlier = [*earlier, (each.snapshot, is_rejected)] if each.snapshot else []
    run = [*earlier, (snapshot, False)]
    found = _SHORTFALLS.get(
        tuple((frozen.fingerprint, is_rejected) for frozen, is_rejected in run),
        lambda: shortfall((frozen.statement, is_rejected) for frozen, is_rejected in run),
    )
    return str(found or "")
