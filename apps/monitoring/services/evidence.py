import re
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.language.entries import Address
from apps.common.digests import sha256_of
from apps.common.report_style import report_style
from apps.projects.access import write_access
from apps.projects.locks import require_open
from apps.projects.models import CreditingPeriod, Member
from apps.projects.roles import Permission

from ..book import Book
from ..models import Citation, Evidence, MonitoringPeriod, SnapshotFile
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
    """Call inside `write_access`. The same bytes are stored once, under their first name."""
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
    """Fit for a header, an archive and any file system."""
    printable = "".join(char for char in name if char.isprintable())
    stem, dot, extension = re.sub(r'[\\/:*?"<>|]', "_", printable).strip(" .").rpartition(".")
    short = f"{stem.encode()[:150].decode(errors='ignore')}{dot}{extension}"
    return short.encode()[:190].decode(errors="ignore") or "file"


def attach(
    *,
    by: Member,
    number: int,
    addresses: Iterable[Address],
    uploads: Iterable["File[Any]"] = (),
    existing: Evidence | None = None,
) -> None:
    with editing(by, number) as (book, period):
        addresses = list(addresses)
        for evidence in filter(
            None, (*(keep_file(by=by, file=file) for file in uploads), existing)
        ):
            cite(by=by, book=book, period=period, evidence=evidence, addresses=addresses)


def cite(
    *,
    by: Member,
    book: Book,
    period: MonitoringPeriod | CreditingPeriod,
    evidence: Evidence,
    addresses: list[Address],
) -> list[Citation]:
    """Call inside `write_access`. Returns the citations that are new."""
    cited = {each.address for each in Citation.of(period).filter(evidence=evidence)}
    rows = []
    for address in dict.fromkeys(each for each in addresses if each not in cited):
        owner = book.owner_of(address.key, period)
        require_open(book.holder_of(owner))
        if address.row and not any(at[:2] == address[:2] for at in book.entries[owner]):
            raise ValidationError(_("Someone removed one of these rows meanwhile."))
        citation = Citation(
            project=by.project, evidence=evidence, **owner._asdict(), **address._asdict()
        )
        with report_style():
            rows.append((citation, f"{book.label(owner, address)} · evidence {evidence}"))
    log.save_all(by.user, rows)
    return [citation for citation, _label in rows]


def uncite(*, by: Member, book: Book, citations: Iterable[Citation]) -> None:
    """Call inside `write_access`."""
    citations = list(citations)
    for owner in {each.owner for each in citations}:
        require_open(book.holder_of(owner))
    log.delete(by.user, *citations)


def detach(*, by: Member, number: int, evidence: Evidence, address: Address) -> None:
    with editing(by, number) as (book, period):
        citations = Citation.of(period).filter(evidence=evidence, **address._asdict())
        uncite(by=by, book=book, citations=citations)


def remove_file(*, by: Member, evidence: Evidence) -> None:
    with write_access(by, Permission.ENTER_DATA):
        if SnapshotFile.objects.filter(evidence=evidence).exists():
            raise ValidationError(_("A submitted version cites this file, so it stays on record."))
        name = str(evidence.file.name)
        try:
            uncite(
                by=by, book=Book(by.project), citations=Citation.objects.filter(evidence=evidence)
            )
            log.delete(by.user, *Evidence.objects.filter(pk=evidence.pk))
        except ProtectedError:
            message = _("This file is a certificate, a diagram, an attachment or a letter.")
            raise ValidationError(message) from None
        transaction.on_commit(lambda: default_storage.delete(name))
