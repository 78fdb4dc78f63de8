"""The format. It records its migrations, so a later release loads it as it was, then upgrades."""

import zlib
from datetime import datetime
from zipfile import BadZipFile, ZipFile

import msgspec
from django.db import models
from django.db.migrations.loader import MigrationLoader

from apps.common.digests import sha256_of

FORMAT = "stillbook-backup/1"
MANIFEST, FILES = "manifest.json", "files/"
# Django fills these in by itself, and nobody should stay signed in through a restore.
_LEFT_OUT = ("auth", "contenttypes", "sessions")

Migration = tuple[str, str]


class BackupError(Exception):
    pass


class Table(msgspec.Struct):
    columns: list[str]
    last_id: int  # ever used: the log remembers deleted rows by theirs


class Manifest(msgspec.Struct):
    format: str
    made_at: datetime
    migrations: list[Migration]
    tables: dict[str, Table]
    sha256: dict[str, str]  # of every other member


def member_for(label: str) -> str:
    return f"tables/{label}.jsonl"


def models_at(loader: MigrationLoader, migrations: list[Migration]) -> list[type[models.Model]]:
    found = loader.project_state(migrations).apps.get_models(include_auto_created=True)
    return [candidate for candidate in found if candidate._meta.app_label not in _LEFT_OUT]


def checked_manifest(archive: ZipFile) -> Manifest:
    """Read every byte, so that nothing is loaded from an archive that is not whole."""
    try:
        manifest = msgspec.json.decode(archive.read(MANIFEST), type=Manifest)
        if manifest.format != FORMAT:
            raise BackupError(f"Its format is {manifest.format}, not {FORMAT}.")
        for name in map(member_for, manifest.tables):
            if name not in manifest.sha256:
                raise BackupError(f"It is damaged: {name} has no checksum.")
        for name, sha256 in manifest.sha256.items():
            if name.startswith(FILES + "/") or ".." in name.split("/"):
                raise BackupError(f"It is damaged: {name} is no name for a stored file.")
            with archive.open(name) as member:
                if sha256_of(member) != sha256:
                    raise BackupError(f"It is damaged: {name} does not match its checksum.")
    except (KeyError, BadZipFile, EOFError, zlib.error, msgspec.DecodeError, RuntimeError) as error:
        raise BackupError(f"It is damaged, or is not a backup: {error}.") from None
    return manifest
