"""Which documents there are, and whether a stored one still shows what it would show now."""

from functools import partial
from typing import Any

from django.db import transaction

from apps.audit.models import LogEntry
from apps.calculation.statement.schema import encode
from apps.common.digests import digest
from apps.jobs.models import Job
from apps.monitoring.models import Submittable
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.models import CreditingPeriod
from apps.verification.models import AnyVersion

from .models import AnyDocument, DocumentKind, Seal

FINAL = "final"
_DRAFT_KINDS = (DocumentKind.MONITORING, DocumentKind.WORKBOOK)


def kinds_of(submittable: Submittable, version: AnyVersion | None) -> list[DocumentKind]:
    """List the kinds of document in the order of the page. A pack holds all the others."""
    if isinstance(submittable, CreditingPeriod):
        return [DocumentKind.SUMMARY, DocumentKind.PACK] if version else [DocumentKind.SUMMARY]
    of_a_version = [DocumentKind.VERIFICATION, DocumentKind.PACK] if version else []
    return [*_DRAFT_KINDS, *of_a_version]


def basis_of(submittable: Submittable, version: AnyVersion | None, kind: DocumentKind) -> str:
    if version is None:
        return digest(encode(statement_for_submission(submittable)))
    if kind in _DRAFT_KINDS:
        return FINAL
    is_decided = submittable.versions.filter(pk=version.pk, decision__isnull=False).exists()
    if kind is DocumentKind.SUMMARY:
        return f"version {version.number}, {is_decided}"
    changes = LogEntry.objects.filter(period_id=submittable.place.period_id)
    changes = changes.exclude(subject__startswith=Seal._meta.label_lower)
    return FINAL if is_decided else str(changes.count())


def current_document(
    submittable: Any, version: AnyVersion | None, kind: DocumentKind
) -> AnyDocument | None:
    documents = submittable.documents.select_related("job")
    stored: AnyDocument | None = documents.filter(version=version, kind=kind).first()
    is_current = stored and stored.basis in (FINAL, basis_of(submittable, version, kind))
    return stored if is_current else None


def replace_document(
    submittable: Any, version: AnyVersion | None, kind: DocumentKind, job: Job
) -> Any:
    """Start a document in the place of an outdated one. The caller holds the project's lock."""
    which = {"project_id": submittable.project_id, "version": version, "kind": kind}
    for outdated in submittable.documents.filter(**which):
        outdated.delete()
        transaction.on_commit(partial(outdated.file.delete, save=False))
    basis = basis_of(submittable, version, kind)
    return submittable.documents.create(**which, basis=basis, job=job)
