"""The values and checks in a statement. They are stored, like the rest of its schema."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct

from ..language.checks import Level
from ..language.entries import Month

Tier = Literal["project", "crediting", "period"]
Origin = Literal["entered", "default", "absent"]


class StatedPlan(Struct, frozen=True):
    source: str
    method: str
    frequency: str
    uncertainty: str
    quality_control: str


class StatedValue(Struct, frozen=True, omit_defaults=True):
    address: str
    label: str
    origin: Origin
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
    answer: bool | str | None = None  # a yes/no or a choice, as the calculation takes it
    records: str = ""  # survey, deliveries, readings or totals, if it is derived from those
    step: str = ""  # that derives or corrects it
    is_corrected: bool = False
    months: tuple[Month, ...] = ()
    instruments: tuple[int, ...] = ()  # positions in the statement's list
    uncertainty: Decimal | None = None  # ± % at 95% confidence, as stated
    counts: str = ""

    @property
    def is_prose(self) -> bool:
        return bool(self.text) and self.answer is None


class StatedRow(Struct, frozen=True):
    address: str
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
    def instruments(self) -> list[int]:
        values = (self.value, *(cell for row in self.rows for cell in row.cells))
        return sorted({position for value in values for position in value.instruments})

    @property
    def quality_controls(self) -> list[str]:
        controls = (value.plan.quality_control for value in self.planned if value.plan)
        return list(dict.fromkeys(filter(None, controls)))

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
    code: str = ""
    numbers: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return self.address.partition(".")[0]

    @property
    def identity(self) -> str:
        """What an explanation is filed under. Without a code, that is the English sentence."""
        return self.kind + ",".join(self.numbers) if self.code else str(self)

    @property
    def kind(self) -> str:
        return f"{self.code}:{self.address}:"

    def was_worded(self, key: str) -> bool:
        """Say if `key` is its English sentence, under which edition 1 filed explanations."""
        return f"{self} ".startswith(f"{key} ")

    def __str__(self) -> str:
        return f"{self.name}: {self.message}"
