import json
from typing import Any

from ..file_command import FileCommand
from ..output import as_json, as_table, total_creditable


class Command(FileCommand):
    help = "Calculate the emission reductions and creditable tonnes of a project file."

    def handle(self, *args: Any, **options: Any) -> str:
        project, results = self.calculate(options["file"])
        if options["json"]:
            periods = [as_json(result) for result in results]
            output = {"periods": periods, "total_creditable": total_creditable(results)}
            return json.dumps(output, indent=1)
        return f"{project.name} ({project.methodology.key})\n\n{as_table(results)}"
