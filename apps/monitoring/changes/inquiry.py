"""The facts from which “What changed” is listed, and the effect of each change in tonnes."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.calculation.analysis.what_if import Changes, WhatIf
from apps.calculation.engine.evaluation import calculate_period
from apps.calculation.engine.inputs import CreditingInputs, PeriodInputs, ProjectInputs
from apps.calculation.language.context import MissingError
from apps.calculation.language.entries import Entries
from apps.calculation.language.numbers import ARITHMETIC
from apps.calculation.records.tables import RecordKind, Records
from apps.calculation.statement.schema import StatedChange, Statement

from ..models import Snapshot
from .history import Event, History

MAX_SHOWN = 400  # characters of a text; the log has all of it


class Effect(NamedTuple):
    tonnes: Decimal | None = None
    note: str = ""


NO_EFFECT = Effect()


def stated_change(
    topic: str,
    name: str,
    sides: tuple[str, str],
    event: Event,
    effect: Effect = NO_EFFECT,
    note: str = "",
) -> StatedChange:
    before, after = (Truncator(side).chars(MAX_SHOWN) for side in sides)
    who = event.entry.actor.rpartition(" <")[0] or event.entry.actor
    notes = " ".join(filter(None, (note, effect.note)))
    return StatedChange(topic, name, before, after, who, event.entry.at, notes, effect.tonnes)


@dataclass
class Inquiry:
    history: History
    statement: Statement
    inputs: ProjectInputs
    previous: Statement | None  # of the period before

    @cached_property
    def at_opinion(self) -> Statement | None:
        opinion = self.history.opinion
        frozen = Snapshot.objects.defer("project_file_gzip")
        return frozen.get(pk=opinion.snapshot_id).statement if opinion else None

    @property
    def reference(self) -> Statement | None:
        """The statement that the period's own values are compared with."""
        return self.at_opinion if self.history.own_since else self.previous

    @cached_property
    def what_if(self) -> WhatIf:
        return WhatIf(self.statement, self.inputs.methodology)

    @cached_property
    def place(self) -> tuple[CreditingInputs, PeriodInputs]:
        return list(self.inputs.periods())[self.statement.number - 1]

    def with_values(self, values: Entries) -> ProjectInputs:
        return self.inputs.with_period(self.place[1], replace(self.place[1], values=values))

    def with_records(self, kind: RecordKind[Any], records: Records[Any] | None) -> ProjectInputs:
        return self.inputs.with_period(self.place[1], self.place[1].with_records(kind.key, records))

    def against_values(self, earlier: Changes) -> Effect:
        """Return what the period gains by not having these earlier values."""
        if not self.what_if.counted:
            return NO_EFFECT
        try:
            return Effect(-self.what_if.quick_effect(earlier))
        except MissingError as error:
            return _unknown(self.what_if.name_of(error))
        except ArithmeticError:
            return NO_EFFECT

    def against_inputs(self, earlier: ProjectInputs) -> Effect:
        """Return what the period gains over the project as it was."""
        if not self.what_if.counted:
            return NO_EFFECT
        figures = self.statement.figures
        result = calculate_period(earlier, self.statement.number, figures.brought_forward)
        for problem in result.problems:
            return _unknown(result.project.methodology.name_of(problem.address, result.context))
        lost = self.what_if.change_to(result)
        return Effect(lost and ARITHMETIC.minus(lost))


def _unknown(name: str) -> Effect:
    return Effect(note=_("Its effect cannot be worked out without a value for “%s”.") % name)
