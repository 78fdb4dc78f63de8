import json
import zlib
from argparse import ArgumentParser
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.management.base import BaseCommand, CommandError

from apps.calculation.language.numbers import plain, show
from apps.calculation.management.file_command import bad_input
from apps.calculation.project_file import Problem

from ...pack_check import NotAPackError, PackCheck


class Command(BaseCommand):
    help = "Check an audit pack's files and log, and recompute its result."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true", help="print JSON instead of text")

    def handle(self, *args: Any, **options: Any) -> str:
        path = options["file"]
        try:
            with ZipFile(path) as archive:
                check = PackCheck(archive)
                faults = list(dict.fromkeys(check.faults()))
        except (NotAPackError, BadZipFile, OSError, zlib.error, EOFError, RuntimeError) as error:
            raise bad_input(f"{path} cannot be read as an audit pack: {error}.") from None
        if faults or check.statement is None:
            lines = "".join(f"\n  {Problem('', '', fault)}" for fault in faults)
            raise CommandError(f"{path} is not intact:{lines}", returncode=1)
        statement, figures = check.statement, check.statement.figures
        assert figures.emission_reductions is not None
        if options["json"]:
            output = {
                "project": statement.project.name,
                "period": statement.number,
                "edition": statement.edition,
                "fingerprint": check.fingerprint,
                "emission_reductions": plain(figures.emission_reductions),
                "creditable": figures.creditable,
            }
            return json.dumps(output, indent=1)
        return (
            f"{Problem('', '', statement.project.name)}, period {statement.number}\n"
            f"All {len(check.names)} files and the log are intact.\n"
            f"Recomputed: {show(figures.emission_reductions, 2)} tCO2e of reductions, "
            f"{figures.creditable:,} creditable, with edition {statement.edition}.\n"
            f"Fingerprint: {check.fingerprint}\n"
            "Compare it with one that you got separately, such as on a signed report."
        )
