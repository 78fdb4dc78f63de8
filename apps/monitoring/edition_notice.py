"""Tells where the latest edition of the methodology gives a frozen version fewer tonnes."""

from apps.calculation.language.memo import Memo
from apps.calculation.schemes.credits.latest_edition import Shortfall, shortfall
from apps.calculation.schemes.credits.scheme import CREDITS

from .data import ProjectData
from .models import MonitoringPeriod, Snapshot

_SHORTFALLS = Memo[Shortfall | None](1000)


def edition_notice(data: ProjectData, period: MonitoringPeriod, snapshot: Snapshot | None) -> str:
    latest = data.methodology
    if not snapshot or snapshot.figures.edition == latest.edition or latest.scheme is not CREDITS:
        return ""
    earlier: list[tuple[Snapshot, bool]] = []
    for before in data.periods[: period.number - 1]:
        earlier = [*earlier, (before.snapshot, before.is_rejected)] if before.snapshot else []
    run = [*earlier, (snapshot, False)]
    found = _SHORTFALLS.get(
        tuple((frozen.fingerprint, is_rejected) for frozen, is_rejected in run),
        lambda: shortfall(((frozen.statement, rejected) for frozen, rejected in run), latest),
    )
    return str(found or "")
