"""What a methodology declares for the assessment of a design."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec import Struct

from ..language.catalogue import Ratio, Section
from ..language.checks import Requirement, Rule
from ..language.conditions import ALWAYS, Condition
from ..language.context import Context
from ..language.entries import Address, Entries, Entry
from ..language.expressions import Equation
from ..language.messages import gettext as _
from ..language.messages import gettext_noop
from ..language.parameters import Number, Parameter, YesNo


class Exhibit(Struct, frozen=True):
    """A table that follows from the answers of an assessment, ready to print."""

    title: str
    head: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    words: int = 1  # leading columns that are not numbers
    note: str = ""


Exhibitor = Callable[[Context], Exhibit]


class Stage(NamedTuple):
    """One page of the design assessment."""

    section: Section
    chapter: str = "B"  # of the design document, A to G
    requirements: tuple[Requirement, ...] = ()
    rules: tuple[Rule, ...] = ()
    exhibits: tuple[Exhibitor, ...] = ()
    when: Condition = ALWAYS


class Helper(NamedTuple):
    target: Number
    ratio: Ratio
    inputs: tuple[Number, ...]


class Design(NamedTuple):
    stages: tuple[Stage, ...]
    helpers: tuple[Helper, ...]
    clearing: Equation | None = None  # a one-off charge that later years pay back
    reviewed: tuple[Parameter, ...] = ()  # fixed values that a renewal must confirm
    logged: tuple[Parameter, ...] = ()  # monitored for the sake of that review

    @property
    def sections(self) -> tuple[Section, ...]:
        return tuple(stage.section for stage in self.stages)


NO_DESIGN = Design((), ())

# Nobody enters this: it is how an assessment, where there is one, reaches a period.
design_holds = YesNo(
    key="design_holds",
    label=gettext_noop("No answer in the design assessment rules the project out"),
    help=gettext_noop("It follows from the assessment of this crediting period's design."),
    optional=ALWAYS,
)
ASSESSED = Section("assessed", gettext_noop("Design assessment"), "", (design_holds,))
DESIGN_HOLDS = Requirement(
    design_holds, design_holds.yes, design_holds.label, "", design_holds.given
)


def design_verdict(design: Design, answers: Entries) -> Entries:
    """Return whether the design holds and, if not, why. Without an assessment, nothing."""
    context = Context(answers)
    stages = design.stages if answers else ()
    requirements = (requirement for stage in stages for requirement in stage.requirements)
    asked = (requirement for requirement in requirements if requirement.when.answer(context))
    met = [(requirement, requirement.condition.answer(context)) for requirement in asked]
    if all(answer is None for _requirement, answer in met):
        return {}
    reasons = [_(requirement.failure) for requirement, answer in met if answer is False]
    verdict = Entry(not reasons, source=_("The design assessment"), comment=" ".join(reasons))
    return {Address(design_holds.key): verdict}
