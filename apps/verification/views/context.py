from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from apps.monitoring.book import Book
from apps.monitoring.edition_notice import edition_notice
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.progress import period_context
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import Finding, Version, versions_of
from ..services.independence import may_verify


def findings_for(period: MonitoringPeriod) -> QuerySet[Finding]:
    """The period's own, and forward action requests that were left open before it."""
    earlier = Q(period__number__lt=period.number) | Q(period=None)
    handed_on = earlier & Q(kind=Finding.Kind.FAR, is_open=True)
    return Finding.objects.filter(Q(period=period) | handed_on).select_related("period")


def version_or_404(book: Book, number: int, version: int | None = None) -> Version:
    """The period's latest, unless one is named."""
    versions = versions_of(book.period(number)).select_related("snapshot", "decision", "review")
    wanted = versions.count() if version is None else version
    return get_object_or_404(versions.defer("snapshot__project_file_gzip"), number=wanted)


def review_context(book: Book, version: Version, member: Member) -> dict[str, Any]:
    period = book.period(version.period.number)
    if period.snapshot_id == version.snapshot_id:
        period.snapshot = version.snapshot  # so that its statement is read once
    is_verifier = may_verify(member, period)
    return {
        **period_context(book, period, member),
        "edition_notice": edition_notice(book, period, version.snapshot),
        "version": version,
        "stated": version.snapshot.statement,
        "open_findings": findings_for(period).filter(is_open=True).count(),
        "is_verifier": is_verifier,
        "is_barred": member.may(Permission.VERIFY) and not is_verifier,
        "is_reviewing": is_verifier and not hasattr(version, "decision"),
    }
