"""The command line, as `manage.py` and as the installed `stillbook`."""

import gc
import os
import sys

from django.core.management import execute_from_command_line, load_command_class

# These work on files alone. Loading every app first would take longer than the work.
_WITHOUT_THE_SITE = {
    "calculate": "apps.calculation",
    "summarise_survey": "apps.imports",
    "check_import": "apps.imports",
}


def main() -> None:
    command = sys.argv[1] if len(sys.argv) > 1 else ""
    if command in _WITHOUT_THE_SITE:
        gc.disable()  # They make many objects and no cycles, and soon exit.
        load_command_class(_WITHOUT_THE_SITE[command], command).run_from_argv(sys.argv)
    else:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
        execute_from_command_line(sys.argv)
