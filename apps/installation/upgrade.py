import sqlite3
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def copy_before_migrating() -> Path | None:
    """Copy an embedded database that is behind. Migrations leave the stored files alone."""
    if connection.vendor != "sqlite" or not connection.introspection.table_names() or is_migrated():
        return None
    path: Path = settings.DATA_DIR / "backups" / f"before-{timezone.now():%Y%m%d-%H%M%S}.sqlite3"
    path.parent.mkdir(exist_ok=True)
    with closing(sqlite3.connect(path)) as copy:
        connection.connection.backup(copy)
    return path
