"""The conditions and the design in a statement. They are stored, like the rest of its schema."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Self

from msgspec import Struct

from ..engine.design import Exhibit
from ..engine.figures import Figures
from ..language.checks import Requirement
from ..language.context import Context
from ..language.messages import gettext as _


class StatedRequirement(Struct, frozen=True):
    statement: str
    met: bool | None
    failure: str = ""

    @classmethod
    def all_asked(cls, requirements: Iterable[Requirement], context: Context) -> tuple[Self, ...]:
        stated = []
        for asked in (known for known in requirements if known.when.answer(context)):
            sentence = _(asked.statement).removesuffix(".") + "."  # some double as labels
            stated.append(cls(sentence, asked.condition.answer(context), _(asked.failure)))
        return tuple(stated)


class StatedStage(Struct, frozen=True):
    slug: str
    title: str
    chapter: str
    keys: tuple[str, ...]
    requirements: tuple[StatedRequirement, ...]
    exhibits: tuple[Exhibit, ...]
    cautions: tuple[str, ...] = ()  # the warnings of its own rules

    @property
    def failures(self) -> list[str]:
        return [asked.failure for asked in self.requirements if asked.met is False]

    @property
    def is_met(self) -> bool:
        return all(requirement.met for requirement in self.requirements)


class StatedYear(Struct, frozen=True):
    start: date
    end: date
    figures: Figures


class StatedDesign(Struct, frozen=True):
    stages: tuple[StatedStage, ...]
    is_answered: bool
    answer_keys: tuple[str, ...]  # also of the stages that do not apply
    years: tuple[StatedYear, ...]  # none while the estimate is incomplete
    clearing: Decimal | None  # tCO2e
    payback_years: Decimal | None

    @property
    def failures(self) -> list[str]:
        return [failure for stage in self.stages for failure in stage.failures]

    @property
    def cautions(self) -> list[str]:
        return [caution for stage in self.stages for caution in stage.cautions]

    @property
    def qualifies(self) -> bool:
        return self.is_answered and all(stage.is_met for stage in self.stages)

    @property
    def creditable(self) -> int:
        return sum(year.figures.creditable or 0 for year in self.years)

    @property
    def yearly_average(self) -> int | None:
        return self.creditable // len(self.years) if self.years else None
