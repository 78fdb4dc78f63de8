import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from apps.calculation.analysis.causes import with_causes
from apps.calculation.management.file_command import FileCommand, bad_input
from apps.calculation.management.output import as_json, as_table
from apps.calculation.statement.build import build_statement

from ...imprint import Imprint
from ...monitoring_report import monitoring_report
from ...pdf import PdfUnavailableError
from ...workbook import write_workbook


class Command(FileCommand):
    help = "Write one period's monitoring report or workbook from a project file, as a draft."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--period", type=int, required=True, metavar="N", help="from 1, across the project"
        )
        which = parser.add_mutually_exclusive_group(required=True)
        which.add_argument("--pdf", type=Path, metavar="OUT")
        which.add_argument("--xlsx", type=Path, metavar="OUT")

    def handle(self, *args: Any, **options: Any) -> str:
        project, results = self.calculate(options["file"])
        number, out = options["period"], Path(options["pdf"] or options["xlsx"])
        if not 1 <= number <= len(results):
            raise bad_input(f"--period {number}: the file has {len(results)} monitoring period(s).")
        if out.exists() and out.samefile(options["file"]):
            raise bad_input(f"{out} is the project file itself. Choose another name.")
        result, imprint = results[number - 1], Imprint.of(None)
        previous = build_statement(results[number - 2]) if number > 1 else None
        statement = with_causes(build_statement(result), previous, project.methodology)
        try:
            if options["pdf"]:
                out.write_bytes(monitoring_report(statement, imprint))
            else:
                out.write_bytes(write_workbook(result, statement, imprint))
        except PdfUnavailableError as error:
            raise CommandError(error) from None
        except OSError as error:
            raise bad_input(f"{out} cannot be written: {error.strerror}.") from None
        if options["json"]:
            return json.dumps({"file": str(out), "period": as_json(result)}, indent=1)
        return f"{as_table(project.methodology.scheme, [result])}\nWrote {out}"
