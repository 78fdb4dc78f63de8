"""Checks the frozen versions and the stored files of the project in scope."""

import zlib
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

import msgspec
from django.db.models.fields.files import FieldFile

from apps.calculation.project_file.recomputation import differences
from apps.common.digests import sha256_of
from apps.monitoring.data import ProjectData
from apps.monitoring.edition_notice import edition_notice
from apps.monitoring.models import Evidence, RecordSet
from apps.monitoring.models.periods import fingerprint_of

from .models import AnyVersion, DesignVersion, Version

_UNREADABLE = (msgspec.DecodeError, OSError, EOFError, zlib.error)


def check_file(file: FieldFile, sha256: str, name: str) -> Iterator[str]:
    try:
        with file.open() as stream:
            found = sha256_of(stream)
    except OSError:
        yield f"{name} is missing from the storage, or cannot be read"
    else:
        if found != sha256:
            yield f"{name} does not match its SHA-256"


def check_evidence() -> Iterator[str]:
    for evidence in Evidence.objects.iterator():
        yield from check_file(evidence.file, evidence.sha256, f"evidence file {evidence.name}")
    for stored in RecordSet.objects.iterator(chunk_size=1):
        try:
            summary = stored.records.summary
            found = stored.record_kind.summarise(stored.records.load())
            if getattr(summary, "twins", True) is None:  # stored before they were looked for
                found = msgspec.structs.replace(found, twins=None)
            if found != summary:
                yield f"{stored}: the rows do not add up to the stored totals"
        except _UNREADABLE:
            yield f"{stored} cannot be read"


def check_versions() -> Iterator[str]:
    versions: Iterator[AnyVersion] = chain(
        Version.objects.select_related("period", "snapshot").iterator(chunk_size=1),
        DesignVersion.objects.select_related("snapshot").iterator(chunk_size=1),
    )
    for version in versions:
        try:
            yield from (f"{version.full_name}: {fault}" for fault in _check_version(version))
        except _UNREADABLE:
            yield f"{version.full_name} cannot be read"


def edition_notices(data: ProjectData) -> Iterator[str]:
    for version in Version.objects.select_related("period", "snapshot").iterator(chunk_size=1):
        with suppress(*_UNREADABLE, LookupError):  # `check_versions` reports those
            if notice := edition_notice(data, version.period, version.snapshot):
                yield f"{version.full_name}: {notice}"


def _check_version(version: AnyVersion) -> Iterator[str]:
    snapshot = version.snapshot
    project_file, statement = snapshot.project_file, snapshot.statement
    if fingerprint_of(snapshot.statement_json.encode(), project_file) != snapshot.fingerprint:
        yield "its content does not match its fingerprint"
    if snapshot.figures != statement.figures:
        yield "its listed figures are not those of its statement"
    stored = dict(Evidence.objects.values_list("pk", "sha256"))
    for file in statement.evidence:
        if stored.get(file.id) != file.sha256:
            yield f"the evidence that it cites, {file.name}, is gone or is another file"
    yield from differences(statement, project_file)
