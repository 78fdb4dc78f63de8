"""The audit pack: one ZIP with all that it takes to check a version without this server."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.db.models.fields.files import FieldFile
from django.template.loader import render_to_string

from apps.audit.models import HASHED_FIELDS, LogEntry
from apps.common.digests import write_with_sha256
from apps.monitoring.models import Evidence
from apps.verification.models import AnyVersion, Finding, Response, Version

from .verification_report import threads

MANIFEST, STATEMENT, PROJECT_FILE, LOG = "SHA256SUMS", "statement.json", "project.json", "log.jsonl"
DOCUMENTS = {
    "monitoring": "monitoring-report.pdf",
    "verification": "verification-report.pdf",
    "workbook": "calculation.xlsx",
}
DESIGN_DOCUMENTS = {"summary": "design-summary.pdf"}


def write_pack(out: IO[bytes], version: AnyVersion, documents: Mapping[str, FieldFile]) -> None:
    snapshot = version.snapshot
    names, readme = DOCUMENTS | DESIGN_DOCUMENTS, "reports/pack_readme.txt"
    contents: dict[str, Iterable[bytes]] = {
        "README.txt": [render_to_string(readme, {"version": version}).encode()],
        **{names[kind]: _chunks(file) for kind, file in documents.items()},
        PROJECT_FILE: [snapshot.project_file],
        STATEMENT: [snapshot.statement_json.encode()],
        LOG: _log_lines(),
    }
    for file in _evidence(version):
        contents[f"evidence/{file.sha256[:8]} {file.name}"] = _chunks(file.file)
    with ZipFile(out, "w") as archive:

        def add(name: str, chunks: Iterable[bytes]) -> str:
            entry = ZipInfo(name, version.at.timetuple()[:6])
            entry.compress_type, entry.external_attr = ZIP_DEFLATED, 0o644 << 16
            with archive.open(entry, "w") as member:
                return f"{write_with_sha256(chunks, member)}  {name}\n"

        manifest = [add(name, chunks).encode() for name, chunks in contents.items()]
        add(MANIFEST, manifest)


def _chunks(file: FieldFile) -> Iterator[bytes]:
    with file.open() as stream:
        yield from stream.chunks()


def _log_lines() -> Iterator[bytes]:
    for entry in LogEntry.objects.iterator():
        fields = dict(zip(HASHED_FIELDS, entry.hashed_fields(), strict=True))
        yield json.dumps({**fields, "hash": entry.hash}, ensure_ascii=False).encode() + b"\n"


def _evidence(version: AnyVersion) -> Iterable[Evidence]:
    wanted: list[int | None] = [file.id for file in version.snapshot.statement.evidence]
    findings = list(Finding.of(version.submittable))
    if isinstance(version, Version):
        findings = [thread.finding for thread in threads(version, version.as_of)]
        letters = version.period.confirmations.filter(at__lte=version.as_of)
        wanted += letters.values_list("letter", flat=True)
    responses = Response.objects.filter(finding__in=findings, at__lte=version.as_of)
    wanted += responses.values_list("attachment", flat=True)
    return Evidence.objects.filter(pk__in=filter(None, wanted))
