import secrets
from typing import IO

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _

from apps.audit import log
from apps.common.digests import sha256_of
from apps.jobs.models import Job
from apps.jobs.queue import JobError
from apps.projects.access import lock_project

from .models import DocumentKind, Report, Seal


def store_document(project_id: int, content: IO[bytes]) -> tuple[str, str]:
    """Its name and SHA-256. Two attempts never share a name, so the loser can delete its own."""
    content.seek(0)
    sha256 = sha256_of(content)
    name = f"projects/{project_id}/reports/{sha256}-{secrets.token_hex(4)}"
    return default_storage.save(name, File(content)), sha256


def keep_document(report: Report, job: Job, content: IO[bytes]) -> Report:
    name, sha256 = store_document(report.project_id, content)
    with transaction.atomic():
        lock_project()
        # Meanwhile another attempt may have finished first, or the basis may have moved on.
        stored = Report.objects.filter(pk=report.pk).first()
        if stored and not stored.file:
            stored.file, stored.sha256, stored.basis = name, sha256, report.basis
            stored.save()
            if stored.version and stored.kind != DocumentKind.PACK:
                seal = Seal(
                    project=stored.project, period=stored.period, name=str(stored), sha256=sha256
                )
                log.save(job.requested_by, seal)
            return stored
    default_storage.delete(name)
    if stored is None:
        raise JobError(_("What the document shows has changed meanwhile. Ask for it again."))
    return stored
