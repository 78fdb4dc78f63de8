"""Stores a finished document, and puts the checksum of a version's into the log."""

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

from .models import AnyDocument, DocumentKind, Seal


def keep_document(document: AnyDocument, job: Job, content: IO[bytes]) -> AnyDocument:
    content.seek(0)
    sha256 = sha256_of(content)
    # Two attempts never share a name, so the loser can delete its own.
    name = f"projects/{document.project_id}/reports/{sha256}-{secrets.token_hex(4)}"
    name = default_storage.save(name, File(content))
    with transaction.atomic():
        lock_project()
        # Meanwhile another attempt may have finished first, or the basis may have moved on.
        stored = type(document).objects.filter(pk=document.pk).first()
        if stored and not stored.file:
            stored.file, stored.sha256, stored.basis = name, sha256, document.basis
            stored.save()
            seal(stored, job)
            return stored
    default_storage.delete(name)
    if stored is None:
        raise JobError(_("What the document shows has changed meanwhile. Ask for it again."))
    return stored


def seal(document: AnyDocument, job: Job) -> None:
    """Log its checksum, unless the log has it. The caller holds the project's lock."""
    which = {"project": document.project, "name": str(document), "sha256": document.sha256}
    is_due = document.version and document.kind != DocumentKind.PACK
    if is_due and not Seal.objects.filter(sha256=document.sha256).exists():
        log.save(job.requested_by, Seal(**which, period_id=document.submittable.place.period_id))
