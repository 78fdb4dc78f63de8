from itertools import islice
from pathlib import Path
from typing import IO
from zipfile import BadZipFile, ZipFile

import msgspec
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from apps.audit import triggers

from .archive import FILES, BackupError, Manifest, Table, checked_manifest, member_for, models_at
from .counters import set_last_id


def restore_backup(path: Path) -> Manifest:
    try:
        archive = ZipFile(path)
    except (BadZipFile, NotImplementedError):
        raise BackupError("It is damaged, or is not a backup.") from None
    with archive:
        manifest, loader = checked_manifest(archive), MigrationLoader(connection)
        if not set(manifest.migrations) <= set(loader.graph.nodes):
            raise BackupError("It comes from a later release. Upgrade Stillbook first.")
        found = models_at(loader, manifest.migrations)
        tables = {model._meta.label_lower: model for model in found}
        if tables.keys() != manifest.tables.keys():
            raise BackupError("It is damaged: it does not list the tables of its release.")
        _require_empty(loader)
        _rebuild_schema(loader, manifest)
        # Files first, and all rows in one transaction: if this stops, the target is still empty.
        for name in (name for name in manifest.sha256 if name.startswith(FILES)):
            with archive.open(name) as member:
                default_storage.delete(name.removeprefix(FILES))
                default_storage.save(name.removeprefix(FILES), File(member))
        with transaction.atomic():
            for label, table in manifest.tables.items():
                with archive.open(member_for(label)) as member:
                    _load(tables[label], table, member)
    call_command("migrate", verbosity=0)
    return manifest


def _require_empty(loader: MigrationLoader) -> None:
    applied = sorted(loader.applied_migrations)
    is_ours = set(applied) <= set(loader.graph.nodes)
    if not is_ours or any(model._base_manager.exists() for model in models_at(loader, applied)):
        raise BackupError("This installation is not empty. Restore into a new one.")


def _rebuild_schema(loader: MigrationLoader, manifest: Manifest) -> None:
    """Rebuild the schema as it was when the backup was made."""
    triggers.prepare_for_migrating()
    applied = sorted(loader.applied_migrations)
    if not set(applied) <= set(manifest.migrations):
        with connection.schema_editor() as editor:
            for model in loader.project_state(applied).apps.get_models():
                editor.delete_model(model)
            MigrationRecorder(connection).flush()
    for migration in manifest.migrations:
        executor = MigrationExecutor(connection)
        if migration not in executor.loader.applied_migrations:
            executor.migrate([migration])


def _load(model: type[models.Model], table: Table, lines: IO[bytes]) -> None:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    for field in fields.values():
        if isinstance(field, models.DateField):
            field.auto_now = field.auto_now_add = False  # on a throw-away copy of the model

    def row(line: bytes) -> models.Model:
        cells = zip(table.columns, msgspec.json.decode(line), strict=True)
        return model(**{name: fields[name].to_python(cell) for name, cell in cells})

    while batch := list(map(row, islice(lines, 100))):
        model._base_manager.bulk_create(batch)
    set_last_id(model, table.last_id)
