import json
from argparse import ArgumentParser
from typing import Any

from ...language.numbers import plain
from .. import output
from ..file_command import FileCommand
from ..what_if import what_if


class Command(FileCommand):
    help = "Calculate the emission reductions and creditable tonnes of a project file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--sensitivity", action="store_true", help="add the effect of 1%% more of each value")
        add(
            "--set",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help='try another monitored value in every period, such as "burned_share=0"',
        )

    def handle(self, *args: Any, **options: Any) -> str:
        project, results = self.calculate(options["file"])
        recorded, scheme = results, project.methodology.scheme
        if options["set"]:
            results = what_if(project.methodology, recorded, options["set"])
        if not options["json"]:
            extras = map(output.sensitivity_table, results) if options["sensitivity"] else ()
            title = f"{project.name} ({project.methodology.key})"
            compared = [output.comparison(scheme, recorded, results)] if options["set"] else []
            return "\n\n".join((title, output.as_table(scheme, results), *compared, *extras))
        periods = [output.as_json(result) for result in results]
        for period, result in zip(periods, results if options["sensitivity"] else (), strict=False):
            period["sensitivity"] = {
                key: plain(t) for key, t in output.sensitivity_of(result).items()
            }
        printed = {"periods": periods, **output.totals(scheme, results)}
        return json.dumps(printed, indent=1)
