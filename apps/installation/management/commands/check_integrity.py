from collections.abc import Iterator
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django_scopes import scope, scopes_disabled

from apps.audit import triggers
from apps.audit.integrity import check_log
from apps.audit.models import LogEntry
from apps.monitoring.data import ProjectData
from apps.projects.models import Project
from apps.reports.models import DesignSummary, Report
from apps.verification.integrity import check_evidence, check_file, check_versions, edition_notices
from apps.verification.models import Version

from ...consistency import consistent_reads


class Command(BaseCommand):
    help = "Check the log, the fingerprints and the stored files, and recompute every version."

    def handle(self, *args: Any, **options: Any) -> str:
        faults = [f"database trigger {trigger.name} is missing" for trigger in triggers.missing()]
        with consistent_reads():
            with scopes_disabled():
                projects = list(Project.objects.order_by("pk"))
            for project in projects:
                with scope(project=project.pk):
                    faults += [f"project {project.pk} ({project}): {fault}" for fault in _faults()]
                    self.stdout.write(f"Project {project.pk} ({project}): {_extent()}")
                    for notice in edition_notices(ProjectData(project)):
                        self.stdout.write(f"  Notice: {notice}")
        if faults:
            lines = "".join(f"\n  {fault}" for fault in faults)
            raise CommandError(f"the record is not intact:{lines}", returncode=1)
        return "The record is intact."


def _faults() -> Iterator[str]:
    yield from check_log()
    yield from check_versions()
    yield from check_evidence()
    for documents in (Report.objects, DesignSummary.objects):
        for document in documents.exclude(file=""):
            yield from check_file(document.file, document.sha256, f"report {document}")


def _extent() -> str:
    last = LogEntry.objects.last()
    log = f"log ends with entry {last.sequence}, {last.hash}" if last else "no log"
    return f"{Version.objects.count()} version(s); {log}"
