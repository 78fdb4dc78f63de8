"""The `stillbook/1` project file, described in docs/files-and-commands.md."""

from .parser import calculate_file, parse_project
from .problems import Problem, ProjectFileError
from .syntax import FORMAT, MAX_BYTES, MAX_FROZEN_BYTES
from .writer import write_project

__all__ = [
    "FORMAT",
    "MAX_BYTES",
    "MAX_FROZEN_BYTES",
    "Problem",
    "ProjectFileError",
    "calculate_file",
    "parse_project",
    "write_project",
]
