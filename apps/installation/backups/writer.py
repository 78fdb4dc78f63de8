import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec
from django.core.files.storage import default_storage
from django.db import connection, models
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from apps.common.digests import write_with_sha256

from ..consistency import consistent_reads
from .archive import FILES, FORMAT, MANIFEST, BackupError, Manifest, Table, member_for, models_at
from .counters import last_id

ATTEMPTS = 3


class _FileGoneError(BackupError):
    pass


def write_backup(path: Path) -> Manifest:
    """The archive gets its name only once it is whole."""
    if path.exists():
        raise BackupError("That file exists. Choose a new name.")
    with TemporaryDirectory(dir=path.parent, prefix=".partial-") as folder:
        partial = Path(folder) / "backup"
        partial.touch(mode=0o600)
        manifest = _write(partial, ATTEMPTS)
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        partial.replace(path)
    return manifest


def _write(path: Path, attempts: int) -> Manifest:
    try:
        with consistent_reads(), ZipFile(path, "w", ZIP_DEFLATED) as archive:
            return _fill(archive)
    except _FileGoneError:
        # Someone may have removed it just after the moment that the rows are from.
        if attempts == 1:
            raise
        return _write(path, attempts - 1)


def _fill(archive: ZipFile) -> Manifest:
    loader = MigrationLoader(connection)
    applied = sorted(loader.applied_migrations)
    if not applied or not set(applied) <= set(loader.graph.nodes):
        raise BackupError("The database is not set up, or belongs to a later release.")
    manifest = Manifest(FORMAT, timezone.now(), applied, {}, {})
    files = set()
    for model in models_at(loader, applied):
        fields, label = model._meta.concrete_fields, model._meta.label_lower
        columns = [field.attname for field in fields]
        manifest.tables[label] = Table(columns, last_id(model))
        rows = model._base_manager.order_by("pk").values_list(*columns).iterator(chunk_size=50)
        lines = (msgspec.json.encode(row) + b"\n" for row in rows)
        manifest.sha256[member_for(label)] = add_member(archive, member_for(label), lines)
        for field in (field for field in fields if isinstance(field, models.FileField)):
            files |= set(model._base_manager.values_list(field.name, flat=True))
    for name in sorted(filter(None, files)):
        manifest.sha256[FILES + name] = add_member(archive, FILES + name, _chunks(name))
    archive.writestr(MANIFEST, msgspec.json.encode(manifest))
    return manifest


def _chunks(name: str) -> Iterator[bytes]:
    try:
        with default_storage.open(name) as file:
            yield from file.chunks()
    except FileNotFoundError:
        raise _FileGoneError(f"The stored file {name} is missing.") from None


def add_member(archive: ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    with archive.open(name, "w", force_zip64=True) as member:
        return write_with_sha256(chunks, member)
