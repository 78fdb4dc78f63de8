import json
import zlib
from argparse import ArgumentParser
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.management.base import BaseCommand, CommandError

from apps.calculation.language.numbers import show
from apps.calculation.language.text import for_terminal
from apps.calculation.management.file_command import bad_input
from apps.calculation.management.output import for_json
from apps.calculation.methodologies import METHODOLOGIES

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
            lines = "".join(f"\n  {for_terminal(fault)}" for fault in faults)
            raise CommandError(f"{path} is not intact:{lines}", returncode=1)
        statement = check.statement
        scheme = METHODOLOGIES[statement.project.methodology].scheme
        part = "design" if statement.design else "period"
        number = statement.crediting.number if statement.design else statement.number
        # A design's figures are an estimate, which must not pass for an achievement.
        stated = () if statement.design else dict.fromkeys((scheme.result, scheme.certified))
        figures = {headline.key: getattr(statement.figures, headline.key) for headline in stated}
        if options["json"]:
            about = {"project": statement.project.name, part: number, "edition": statement.edition}
            output = {key: for_json(value) for key, value in figures.items()}
            return json.dumps({**about, "fingerprint": check.fingerprint, **output}, indent=1)
        units = {scheme.result: f"{scheme.result.unit} of "}
        words = (
            f"{show(figures[h.key], h.places)} {units.get(h, '')}{h.short_label.lower()}"
            for h in stated
        )
        said = ", ".join(words) or "the first year of its estimate"
        return (
            f"{for_terminal(statement.project.name)}, {part} {number}\n"
            f"All {len(check.names)} files and the log are intact.\n"
            f"Recomputed: {said}, with edition {statement.edition}.\n"
            f"Fingerprint: {check.fingerprint}\n"
            "Compare it with one that you got separately, such as on a signed report."
        )
