"""What a methodology declares. Everything outside its package works from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from operator import and_
from typing import Any, NamedTuple

from ..language.catalogue import Ratio, Section, parameters_of
from ..language.checks import Requirement, Rule
from ..language.conditions import ALWAYS, Condition
from ..language.context import Context
from ..language.entries import Address
from ..language.expressions import BroughtForward, Equation
from ..language.messages import gettext as _
from ..language.messages import gettext_noop
from ..language.parameters import Number, Parameter, Table
from ..schemes.credits.ledger import Ledger, ledger_for
from .design import ASSESSED, Design, Exhibit


class Interpretation(NamedTuple):
    """How Stillbook reads a passage that is unclear or wrong as published."""

    id: str
    published: str
    applied: str
    general: bool = False  # holds in every period, not just where a step or value cites it


class Chapter(NamedTuple):
    """The steps that lead to one headline figure, which comes last."""

    title: str
    equations: tuple[Equation, ...]

    @property
    def total(self) -> Equation:
        return self.equations[-1]


class Flow(NamedTuple):
    """An arrow of the line diagram. A table gives one for each row."""

    label: str
    ids: str
    parameters: tuple[Parameter, ...]
    when: Condition = ALWAYS
    is_output: bool = False


class Sales(NamedTuple):
    volume: Number  # what deliveries add up to
    produced: Number
    stock: Number
    buyers: Table | None = None
    must_confirm: bool = False  # every litre, by its buyer


@dataclass(frozen=True, kw_only=True, eq=False)
class Methodology:
    key: str
    name: str
    title: str
    status: str
    fixed_for_project: tuple[Section, ...] = ()
    fixed_for_crediting: tuple[Section, ...]
    monitored: tuple[Section, ...]
    baseline: Chapter
    project_emissions: Chapter
    leakage: Chapter
    reductions: Equation
    sources: tuple[Equation, ...]  # add up to the project emissions
    requirements: tuple[Requirement, ...]
    rules: tuple[Rule, ...]
    interpretations: tuple[Interpretation, ...]
    balances: Mapping[BroughtForward, Equation] = field(default_factory=dict)
    sales: Sales
    flows: tuple[Flow, ...]
    ratios: Mapping[Number, Ratio] = field(default_factory=dict)  # from factory totals
    surveyed_area: Equation | None = None  # if it takes a farm survey: the land to be covered
    design: Design
    id_note: str = ""
    margins: Callable[[Context], Exhibit] | None = None  # how far values are from a sudden charge
    drops_favourable_corrections: bool = False
    earlier: "Methodology | None" = None  # the edition before; see `editions.revise`
    in_force: Mapping[str, Any] = field(default_factory=dict)  # a later edition's declarations

    @cached_property
    def edition(self) -> int:
        return self.earlier.edition + 1 if self.earlier else 1

    def at_edition(self, number: int) -> "Methodology":
        if number == self.edition:
            return self
        if self.earlier is None:
            raise LookupError(f"{self.key} has no edition {number}")
        return self.earlier.at_edition(number)

    @cached_property
    def for_estimates(self) -> "Methodology":
        """With helpers for expected values, and without what only a real period can declare."""
        helpers = Section(
            "helpers",
            gettext_noop("Helpers"),
            gettext_noop("Optional. What they give takes the place of a typed value."),
            tuple(each for helper in self.design.helpers for each in helper.inputs),
        )
        sections = (
            each._replace(parameters=tuple(p for p in each.parameters if not p.is_declaration))
            for each in self.monitored
        )
        ratios = {helper.target: helper.ratio for helper in self.design.helpers}
        return replace(self, monitored=(helpers, *sections), ratios={**self.ratios, **ratios})

    @cached_property
    def for_design(self) -> "Methodology":
        """Names everything that a design states: answers, fixed values and expected ones."""
        sections = self.design.sections + self.fixed_for_crediting
        return replace(self.for_estimates, fixed_for_crediting=sections)

    @cached_property
    def ledger(self) -> Ledger:
        applicable = reduce(and_, (each.is_kept for each in self.requirements))
        return ledger_for(self.reductions, applicable)

    @cached_property
    def chapters(self) -> tuple[Chapter, ...]:
        reductions = Chapter(self.reductions.label, (self.reductions,))
        return (self.baseline, self.project_emissions, self.leakage, reductions)

    @cached_property
    def all_balances(self) -> Mapping[BroughtForward, Equation]:
        """Each balance with the equation that gives its value for the next period."""
        return {**self.balances, self.ledger.deficit_before: self.ledger.deficit_carried}

    @cached_property
    def equations(self) -> tuple[Equation, ...]:
        chapters = (equation for chapter in self.chapters for equation in chapter.equations)
        everything = (*chapters, *self.sources, *self.balances.values(), *self.ledger.equations)
        return tuple(dict.fromkeys(everything))

    @cached_property
    def fixed(self) -> tuple[Section, ...]:
        return self.fixed_for_project + self.fixed_for_crediting

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        return parameters_of((*self.fixed, *self.monitored, ASSESSED))

    @cached_property
    def overridable(self) -> list[Number]:
        numbers = (each for each in self.parameters.values() if isinstance(each, Number))
        return [each for each in numbers if each.override_needs_source]

    @cached_property
    def recorded_monthly(self) -> list[Parameter]:
        """Those that need monthly readings, or have a column that does."""
        return [
            parameter
            for parameter in self.parameters.values()
            for each in getattr(parameter, "columns", [parameter])
            if isinstance(each, Number) and each.needs_readings
        ]

    def parameter_at(self, address: Address) -> Parameter:
        parameter = self.parameters[address.key]
        if isinstance(parameter, Table) and address.column:
            return parameter.column(address.column)
        return parameter

    def find(self, address: Address) -> Parameter | None:
        """As `parameter_at`, for an address that may be made up."""
        parameter = self.parameters.get(address.key)
        if isinstance(parameter, Table) and address.row:
            return next((each for each in parameter.columns if each.key == address.column), None)
        return None if address.row or address.column else parameter

    def name_of(self, address: Address, context: Context) -> str:
        """A value's label, with its row's name if it has one."""
        parameter = self.parameters[address.key]
        if not isinstance(parameter, Table) or not address.row:
            return _(parameter.label)
        row = parameter.row_name(context.in_row(address.row))
        return f"{row}: {_(self.parameter_at(address).label)}" if address.column else row
