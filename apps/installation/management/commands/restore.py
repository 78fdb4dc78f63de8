from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from apps.calculation.management.file_command import bad_input

from ...backups.archive import BackupError
from ...backups.restore import restore_backup


class Command(BaseCommand):
    help = "Load a backup into an empty installation."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> str:
        path = options["file"]
        try:
            manifest = restore_backup(path)
        except (BackupError, OSError) as error:
            raise bad_input(f"{path} cannot be restored: {error}") from None
        return f"Restored as of {manifest.made_at:%Y-%m-%d %H:%M} UTC. Now run check_integrity."
