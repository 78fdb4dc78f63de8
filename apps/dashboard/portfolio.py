"""All of a person's projects at a glance, in a number of queries that does not grow."""

from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal

from django.utils import timezone
from django_scopes import scope

from apps.calculation.engine.figures import Figures
from apps.calculation.schemes.credits.scheme import CREDITS
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.months.due import Due, readings_due
from apps.projects.models import CreditingPeriod, DesignStatus, Member
from apps.projects.roles import Permission
from apps.verification.models import Finding

RENEWAL_NOTICE = timedelta(days=365)
_Status = MonitoringPeriod.Status
_CREDITABLE = (_Status.SUBMITTED, _Status.VERIFIED)


@dataclass
class Holding:
    member: Member
    periods: list[MonitoringPeriod] = field(default_factory=list)
    creditings: list[CreditingPeriod] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    readings: list[Due] = field(default_factory=list)  # that are due from this person

    @property
    def earns_credits(self) -> bool:
        return self.member.project.methodology.scheme is CREDITS

    def _figures(self, *statuses: str) -> list[Figures]:
        counted = (period.snapshot for period in self.periods if period.status in statuses)
        return [snapshot.figures for snapshot in counted if snapshot and self.earns_credits]

    def _tonnes(self, *statuses: str) -> int:
        return sum(figures.creditable or 0 for figures in self._figures(*statuses))

    @property
    def creditable(self) -> int:
        """Drafts are left out: their figures still move."""
        return self._tonnes(*_CREDITABLE)

    @property
    def verified(self) -> int:
        return self._tonnes(_Status.VERIFIED)

    @property
    def estimated(self) -> Decimal | None:
        """The estimate for the same periods, if each has one."""
        estimates = [figures.ex_ante for figures in self._figures(*_CREDITABLE)]
        known = [estimate for estimate in estimates if estimate is not None]
        return sum(known, Decimal(0)) if known and known == estimates else None

    @property
    def next_period(self) -> MonitoringPeriod | None:
        """The first period that is this person's to work on, since periods go in order."""
        for period in self.periods:
            job = Permission.VERIFY if period.is_frozen else Permission.ENTER_DATA
            if not period.has_opinion and self.member.may(job):
                return period
        return None

    @property
    def waiting_designs(self) -> list[CreditingPeriod]:
        jobs = {DesignStatus.SUBMITTED: Permission.VERIFY, DesignStatus.RETURNED: Permission.MANAGE}
        mine = [status for status, job in jobs.items() if self.member.may(job)]
        return [crediting for crediting in self.creditings if crediting.design_status in mine]

    @property
    def has_work(self) -> bool:
        return bool(self.next_period or self.waiting_designs or self.readings)

    @property
    def ends_soon(self) -> bool:
        return timedelta(0) <= self.creditings[-1].end - timezone.localdate() <= RENEWAL_NOTICE


def portfolio(members: list[Member]) -> list[Holding]:
    holdings = {member.project_id: Holding(member) for member in members}
    with scope(project=list(holdings)):
        periods = MonitoringPeriod.objects.select_related("snapshot")
        wanted = ("project", "number", "start", "end", "status", "snapshot__figures_json")
        for period in periods.only(*wanted):
            period.project = holdings[period.project_id].member.project
            holdings[period.project_id].periods.append(period)
        for crediting in CreditingPeriod.objects.all():
            holdings[crediting.project_id].creditings.append(crediting)
        for finding in Finding.objects.filter(is_open=True).only("project", "kind", "number"):
            holdings[finding.project_id].findings.append(finding)
        own = [h for h in holdings.values() if h.member.may(Permission.ENTER_DATA)]
        kept = [period for holding in own for period in holding.periods]
        for due in readings_due(kept, [h.creditings[-1] for h in own], timezone.localdate()):
            holdings[due.period.project_id].readings.append(due)
    return list(holdings.values())
