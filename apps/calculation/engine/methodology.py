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
from ..language.units import read_unit
from ..records.deliveries import DELIVERIES, SalesUnit, deliveries_in
from ..records.survey import Survey
from ..records.tables import RecordKind
from .design import ASSESSED, NO_DESIGN, Design, Exhibit
from .scheme import Ledger, Scheme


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

    def equations_in(self, context: Context) -> list[Equation]:
        return [one for declared in self.equations for one in declared.instances(context)]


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
    unit: SalesUnit  # of deliveries and of buyers' confirmations
    buyers: Table | None = None
    must_confirm: bool = False  # all of the volume, by its buyers


@dataclass(frozen=True, kw_only=True, eq=False)
class Methodology:
    key: str
    name: str
    title: str
    status: str
    scheme: Scheme
    fixed_for_project: tuple[Section, ...] = ()
    fixed_for_crediting: tuple[Section, ...] = ()
    monitored: tuple[Section, ...]
    chapters: tuple[Chapter, ...]  # the last gives the scheme's result
    sources: tuple[Equation, ...] = ()  # the emissions one by one, for the chart
    requirements: tuple[Requirement, ...] = ()
    rules: tuple[Rule, ...] = ()
    interpretations: tuple[Interpretation, ...] = ()
    balances: Mapping[BroughtForward, Equation] = field(default_factory=dict)
    sales: Sales | None = None
    surveys: tuple[Survey, ...] = ()
    flows: tuple[Flow, ...] = ()
    ratios: Mapping[Number, Ratio] = field(default_factory=dict)  # from factory totals
    design: Design = NO_DESIGN
    id_note: str = ""
    margins: Callable[[Context], Exhibit] | None = None  # how far values are from a sudden charge
    drops_favourable_corrections: bool = False
    earlier: "Methodology | None" = None  # the edition before; see `editions.revise`
    in_force: Mapping[str, Any] = field(default_factory=dict)  # a later edition's declarations

    def __post_init__(self) -> None:
        steps: list[Equation | BroughtForward] = [*self.equations, *self.all_balances]
        units = {step.key: step.unit for step in steps}
        for headline in self.scheme.headlines:
            if units.get(headline.step) != headline.unit:
                needed = f"a step {headline.step} in {headline.unit}"
                raise TypeError(f"The scheme {self.scheme.key} needs {needed} from {self.key}")
        if self.result.key != self.scheme.result.step:
            raise TypeError(f"The last chapter of {self.key} must give {self.scheme.result.step}")
        named = {self.scheme.counted, *(f.key for survey in self.surveys for f in survey.figures)}
        for key in named - units.keys() - self.parameters.keys():
            raise TypeError(f"{self.key} has no {key}, which its scheme or a survey names")
        if self.sales:
            read_unit(self.sales.unit.symbol)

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
        """The variant with helpers for expected values, and no real period's declarations."""
        intro = gettext_noop("Optional. What they give takes the place of a typed value.")
        inputs = tuple(number for helper in self.design.helpers for number in helper.inputs)
        helpers = Section("helpers", gettext_noop("Helpers"), intro, inputs)
        sections = []
        for section in self.monitored:
            kept = (parameter for parameter in section.parameters if not parameter.is_declaration)
            sections.append(section._replace(parameters=tuple(kept)))
        ratios = {helper.target: helper.ratio for helper in self.design.helpers}
        return replace(self, monitored=(helpers, *sections), ratios={**self.ratios, **ratios})

    @cached_property
    def for_design(self) -> "Methodology":
        """The variant that names all that a design states: answers, fixed and expected values."""
        sections = self.design.sections + self.fixed_for_crediting
        return replace(self.for_estimates, fixed_for_crediting=sections)

    @cached_property
    def ledger(self) -> Ledger:
        kept = [requirement.is_kept for requirement in self.requirements]
        return self.scheme.ledger(self.result, reduce(and_, kept or [ALWAYS]))

    @property
    def result(self) -> Equation:
        return self.chapters[-1].total

    @cached_property
    def record_kinds(self) -> dict[str, RecordKind[Any]]:
        kinds: dict[str, RecordKind[Any]] = {survey.key: survey for survey in self.surveys}
        return kinds | ({DELIVERIES: deliveries_in(self.sales.unit)} if self.sales else {})

    @cached_property
    def all_balances(self) -> Mapping[BroughtForward, Equation]:
        """Each balance with the equation that gives its value for the next period."""
        return {**self.balances, **self.ledger.balances}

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
    def monitored_parameters(self) -> Mapping[str, Parameter]:
        return parameters_of(self.monitored)

    @cached_property
    def numbers(self) -> list[Number]:
        return [number for number in self.parameters.values() if isinstance(number, Number)]

    @cached_property
    def overridable(self) -> list[Number]:
        return [number for number in self.numbers if number.override_needs_source]

    @cached_property
    def recorded_monthly(self) -> list[Parameter]:
        """The parameters that need monthly readings, or have a column that does."""
        return [
            parameter
            for parameter in self.parameters.values()
            for number in getattr(parameter, "columns", [parameter])
            if isinstance(number, Number) and number.needs_readings
        ]

    def parameter_at(self, address: Address) -> Parameter:
        parameter = self.parameters[address.key]
        if isinstance(parameter, Table) and address.column:
            return parameter.column(address.column)
        return parameter

    def find(self, address: Address) -> Parameter | None:
        """Look up an address that may be made up. `parameter_at` is for one that is known."""
        parameter = self.parameters.get(address.key)
        if isinstance(parameter, Table) and address.row:
            return {column.key: column for column in parameter.columns}.get(address.column)
        return None if address.row or address.column else parameter

    def name_of(self, address: Address, context: Context) -> str:
        """Return a value's label, with its row's name if it has one."""
        parameter = self.parameters[address.key]
        if not isinstance(parameter, Table) or not address.row:
            return _(parameter.label)
        row = parameter.row_name(context.in_row(address.row))
        return f"{row}: {_(self.parameter_at(address).label)}" if address.column else row
