from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from django.core.management.base import BaseCommand, CommandError

from ..engine.evaluation import PeriodResult
from ..engine.inputs import ProjectInputs
from ..project_file import MAX_BYTES, ProjectFileError, calculate_file

BAD_INPUT = 2
T = TypeVar("T")


class FileCommand(BaseCommand):
    """A command on a project file. It needs no database and no sign-in."""

    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a stillbook/1 project file")
        parser.add_argument("--json", action="store_true", help="print JSON instead of a table")

    def calculate(self, path: Path) -> tuple[ProjectInputs, list[PeriodResult]]:
        return from_project_file(path, calculate_file, "calculated")


def from_project_file(path: Path, read: Callable[[bytes], T], purpose: str) -> T:
    """Hand a project file to `read`, or end the command with what is wrong with it."""
    try:
        with path.open("rb") as file:
            return read(file.read(MAX_BYTES + 1))
    except OSError as error:
        raise bad_input(f"{path} cannot be read: {error.strerror}.") from None
    except ProjectFileError as error:
        lines = "".join(f"\n  {problem}" for problem in error.problems)
        raise bad_input(f"{path} cannot be {purpose}:{lines}") from None


def bad_input(message: str) -> CommandError:
    return CommandError(message, returncode=BAD_INPUT)
