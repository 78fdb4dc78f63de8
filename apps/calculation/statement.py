"""Everything there is to say about one period, as plain data.

Results pages and reports are drawn from a statement alone. Submitting stores one, so what a
verifier read stays as it was when the catalogue, the equations or the wording change.
Stored statements must always decode: add fields with defaults, and never remove or rename one.
"""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Literal

import msgspec
from msgspec import Struct

from .engine import Figures
from .methodology import Level
from .periods import Span
from .trace import Step

Tier = Literal["project", "crediting", "period"]


class StatedPlan(Struct, frozen=True):
    source: str
    method: str
    frequency: str
    uncertainty: str
    quality_control: str


class StatedValue(Struct, frozen=True, omit_defaults=True):
    address: str
    label: str
    origin: Literal["entered", "default", "absent"]
    id: str = ""
    symbol: str = ""
    number: Decimal | None = None
    unit: str = ""
    text: str = ""  # of a value that is not a number
    typed: str = ""
    given: Decimal | None = None
    given_unit: str = ""
    source: str = ""
    comment: str = ""
    previous_number: Decimal | None = None
    previous_text: str = ""
    plan: StatedPlan | None = None


class StatedRow(Struct, frozen=True):
    name: str
    cells: tuple[StatedValue, ...]


class StatedParameter(Struct, frozen=True):
    key: str
    tier: Tier
    section: str
    description: str
    applies: bool
    required: bool
    purposes: tuple[str, ...]
    value: StatedValue
    rows: tuple[StatedRow, ...]

    @property
    def planned(self) -> list[StatedValue]:
        """One value for each monitoring plan: the parameter's own, or its columns'."""
        values = (self.value, *(cell for row in self.rows for cell in row.cells))
        return list({value.label: value for value in values if value.plan}.values())


class StatedCheck(Struct, frozen=True):
    level: Level
    address: str
    name: str
    message: str

    @property
    def key(self) -> str:
        return self.address.partition(".")[0]


class StatedChapter(Struct, frozen=True):
    title: str
    total: str
    steps: tuple[str, ...]


class StatedRequirement(Struct, frozen=True):
    statement: str
    met: bool | None


class StatedReading(Struct, frozen=True):
    id: str
    published: str
    applied: str


class StatedProject(Struct, frozen=True):
    name: str
    host_country: str
    details: dict[str, str]
    methodology: str
    methodology_title: str
    methodology_status: str
    id_note: str


class StatedCrediting(Struct, frozen=True):
    number: int
    kind: str
    years: int
    start: date
    end: date


class Statement(Struct, frozen=True):
    project: StatedProject
    crediting: StatedCrediting
    number: int
    start: date
    end: date
    notes: dict[str, str]
    figures: Figures
    parameters: tuple[StatedParameter, ...]
    steps: dict[str, Step]
    chapters: tuple[StatedChapter, ...]  # baseline, project emissions, leakage, reductions
    sources: tuple[str, ...]
    checks: tuple[StatedCheck, ...]
    requirements: tuple[StatedRequirement, ...]
    readings: tuple[StatedReading, ...]

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def relevant(self) -> list[StatedParameter]:
        """Without what does not apply, and without optional extras that nobody filled in."""
        return [
            each
            for each in self.parameters
            if each.applies and (each.value.origin != "absent" or each.required or each.value.id)
        ]

    @property
    def problems(self) -> list[StatedCheck]:
        return self.at(Level.MISSING, Level.ERROR)

    @property
    def warnings(self) -> list[StatedCheck]:
        return self.at(Level.WARNING)

    @property
    def not_applicable(self) -> list[StatedCheck]:
        return self.at(Level.NOT_APPLICABLE)

    def at(self, *levels: Level) -> list[StatedCheck]:
        return [check for check in self.checks if check.level in levels]

    def values(self) -> Iterator[tuple[StatedParameter, StatedRow | None, StatedValue]]:
        for parameter in self.parameters:
            yield parameter, None, parameter.value
            for row in parameter.rows:
                yield from ((parameter, row, cell) for cell in row.cells)


def encode(statement: Statement) -> str:
    return msgspec.json.encode(statement).decode()


def decode(text: str) -> Statement:
    return msgspec.json.decode(text, type=Statement)
