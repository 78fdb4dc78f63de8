import re
from collections.abc import Iterable
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.language.entries import Address, row_ids
from apps.common.digests import sha256_of
from apps.common.errors import RefusedError
from apps.projects.access import write_access
from apps.projects.locks import require_open
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..data import ProjectData
from ..models import Citation, Evidence, MonitoringPeriod, Submittable
from ..owners import holder_of, log_label, owner_of
from .values import editing

# Only what a browser shows without running anything, and known by its bytes, not by its name.
_VIEWABLE = {
    "application/pdf": rb"%PDF-",
    "image/png": rb"\x89PNG\r\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"RIFF....WEBP",
}


def keep_file(*, by: Member, file: "File[Any]") -> Evidence:
    """Store a file, inside `write_access`. The same bytes are kept once, under their first name."""
    head = next(file.chunks(16), b"")[:16]
    file.seek(0)
    sha256 = sha256_of(file)
    if known := Evidence.objects.filter(sha256=sha256).first():
        return known
    viewable = (kind for kind, magic in _VIEWABLE.items() if re.match(magic, head, re.DOTALL))
    evidence = Evidence(
        project=by.project,
        name=safe_name(file.name or ""),
        size=file.size,
        sha256=sha256,
        media_type=next(viewable, ""),
        file=default_storage.save(f"projects/{by.project_id}/evidence/{sha256}", file),
    )
    return log.save(by.user, evidence, label=f"File {evidence.name}")


def safe_name(name: str) -> str:
    """Make a name fit for a header, an archive and any file system."""
    printable = "".join(char for char in name if char.isprintable())
    stem, dot, extension = re.sub(r'[\\/:*?"<>|]', "_", printable).strip(" .").rpartition(".")
    short = f"{stem.encode()[:150].decode(errors='ignore')}{dot}{extension}"
    return short.encode()[:190].decode(errors="ignore") or "file"


def attach(
    *,
    by: Member,
    submittable: Submittable,
    addresses: Iterable[Address],
    uploads: Iterable["File[Any]"] = (),
    existing: Evidence | None = None,
) -> None:
    with editing(by, submittable) as (data, submittable):
        files, addresses = [keep_file(by=by, file=file) for file in uploads], list(addresses)
        files += Evidence.objects.filter(pk=existing.pk) if existing else []
        if not files:
            raise RefusedError("required", _("Choose a file."))
        for evidence in files:
            cite(by, data, submittable, evidence, addresses)


def cite(
    by: Member,
    data: ProjectData,
    submittable: Submittable,
    evidence: Evidence,
    addresses: list[Address],
) -> list[Citation]:
    """Link a file to values, inside `write_access`, and return the citations that are new."""
    cited = {citation.address for citation in Citation.of(submittable).filter(evidence=evidence)}
    is_period = isinstance(submittable, MonitoringPeriod)
    catalogue, rows = data.methodology if is_period else data.methodology.for_design, []
    for address in dict.fromkeys(address for address in addresses if address not in cited):
        if not catalogue.find(address if address.column else Address(address.key)):
            raise RefusedError("unknown_value", _("There is no such value here."), str(address))
        owner = owner_of(data, address.key, submittable)
        require_open(holder_of(data, owner))
        if address.row and address.row not in row_ids(data.entries[owner], address.key):
            raise RefusedError("gone", _("Someone removed one of these rows meanwhile."))
        place = {**owner._asdict(), **address._asdict()}
        citation = Citation(project=by.project, evidence=evidence, **place)
        rows.append((citation, f"{log_label(data, owner, address)} · evidence {evidence}"))
    log.save_all(by.user, rows)
    return [citation for citation, _label in rows]


def uncite(by: Member, data: ProjectData, citations: Iterable[Citation]) -> None:
    """Remove citations, inside `write_access`."""
    citations = list(citations)
    for owner in {citation.owner for citation in citations}:
        require_open(holder_of(data, owner))
    log.delete(by.user, *citations)


def detach(*, by: Member, submittable: Submittable, evidence: Evidence, address: Address) -> None:
    with editing(by, submittable) as (data, submittable):
        citations = Citation.of(submittable).filter(evidence=evidence, **address._asdict())
        uncite(by, data, citations)


def remove_file(*, by: Member, evidence: Evidence) -> None:
    with write_access(by, Permission.ENTER_DATA):
        if evidence.snapshot_files.exists():
            message = _("A submitted version cites this file, so it stays on record.")
            raise RefusedError("in_use", message)
        name = str(evidence.file.name)
        try:
            uncite(by, ProjectData(by.project), evidence.citations.all())
            log.delete(by.user, *Evidence.objects.filter(pk=evidence.pk))
        except ProtectedError:
            message = _("This file is a certificate, a diagram, an attachment or a letter.")
            raise RefusedError("in_use", message) from None
        transaction.on_commit(lambda: default_storage.delete(name))
