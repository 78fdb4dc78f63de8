from typing import NamedTuple

from ..language.entries import Address
from ..language.messages import gettext as _
from ..language.text import for_terminal

MAX_LISTED = 500


class Problem(NamedTuple):
    place: str
    key: str
    message: str

    def __str__(self) -> str:
        return for_terminal(": ".join(filter(None, self)))


class ProjectFileError(Exception):
    def __init__(self, *problems: Problem) -> None:
        self.problems = list(dict.fromkeys(problems))
        super().__init__("\n".join(map(str, self.problems)))


class Problems(list[Problem]):
    def add(self, place: str, key: str, message: str) -> None:
        self.append(Problem(place, key[:100], message[:400]))
        if len(self) >= MAX_LISTED:
            stop = Problem("", "", _("Stopped after %d problems.") % MAX_LISTED)
            raise ProjectFileError(*self, stop)


def place_of(crediting: int | None = None, period: int | None = None) -> str:
    if period:
        return _("monitoring period %d") % period
    return _("crediting period %d") % crediting if crediting else _("project")


def key_of(address: Address) -> str:
    """Write an address as a file has it, with rows numbered from 1: `fuels[2].amount`."""
    if not address.row:
        return address.key
    return ".".join(filter(None, (f"{address.key}[{address.row}]", address.column)))
