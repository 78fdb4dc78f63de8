from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from apps.calculation.management.file_command import bad_input

from ...backups.archive import BackupError
from ...backups.writer import write_backup


class Command(BaseCommand):
    help = "Write one consistent archive of the database and the files. The site may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> str:
        path = options["file"]
        try:
            write_backup(path)
        except (BackupError, OSError) as error:
            raise bad_input(f"{path} cannot be written: {error}") from None
        return f"The backup is in {path}."
