"""Invoices that two projects both count. Only someone who verifies both is told."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from django_scopes import scope

from apps.calculation.language.memo import Memo
from apps.calculation.records.deliveries import DELIVERIES
from apps.calculation.records.invoices import Invoice, Repeats, counted_invoices
from apps.monitoring.models import MonitoringPeriod, RecordSet
from apps.projects.access import memberships
from apps.projects.models import Member
from apps.projects.roles import Permission

from .models import Version


class Shared(NamedTuple):
    repeats: Repeats
    same_volume: int  # of those; the rest may be other plants' invoices with the same numbers


_SHARED = Memo[Shared](20_000)


def shared_invoices(member: Member, version: Version) -> list[tuple[MonitoringPeriod, Shared]]:
    """Return the periods of the member's other projects that count invoices of this version."""
    stated = version.snapshot.statement.records.get(DELIVERIES)
    if not (stated and member.has_role_for(Permission.VERIFY)):
        return []
    verified = [
        own.project_id for own in memberships(member.user) if own.has_role_for(Permission.VERIFY)
    ]
    with scope(project=verified):
        sets = RecordSet.objects.select_related("project", "period__project").filter(
            kind=DELIVERIES
        )
        keys = {stored: _key(stored) for stored in sets.defer("packed").order_by("pk")}
        own = next((stored for stored in keys if stored.period_id == version.period_id), None)
        if own is None or keys[own][0] != stated.digest:
            return []  # an old version, whose deliveries have been replaced
        ours = cache(partial(_invoices, own))
        found = [
            (other.period, _SHARED.get((keys[own], key), partial(_compare, ours, other)))
            for other, key in keys.items()
            if other.project_id != own.project_id
        ]
    return [(period, shared) for period, shared in found if shared.repeats.count]


def _key(stored: RecordSet) -> tuple[str, object, str]:
    return stored.records.summary.digest, stored.period.span, stored.period.project.host_country


def _invoices(stored: RecordSet) -> dict[str, Invoice]:
    period = stored.period
    return counted_invoices(stored.records.load(), period.span, period.project.host_country)


def _compare(ours: Callable[[], dict[str, Invoice]], other: RecordSet) -> Shared:
    repeats, same_volume, theirs = Repeats(), 0, _invoices(other)
    for key, invoice in ours().items():
        if key in theirs:
            repeats.add(invoice.name, invoice.amount)
            same_volume += theirs[key].amount == invoice.amount
    return Shared(repeats, same_volume)
