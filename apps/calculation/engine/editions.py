"""A later edition of a methodology, stated as what differs from the one before.

Submitted versions are recomputed with their own edition for good, so a released declaration is
never edited in a way that moves a figure. Equations and defaults are looked up by key when they
are used, so whatever builds on a replaced one follows without being stated again.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, TypeVar

from ..language.catalogue import Section
from ..language.expressions import Equation
from ..language.parameters import Parameter, Table
from .methodology import Chapter, Methodology

T = TypeVar("T")
# A parameter, equation, rule or any other declaration, and all that takes its place.
Revision = tuple[Any, Sequence[Any]]


def amend(declared: Parameter | Equation, **changes: Any) -> Revision:
    return declared, (replace(declared, **changes),)


def insert_after(declared: object, *added: object) -> Revision:
    return declared, (declared, *added)


def swap(declared: object, *others: object) -> Revision:
    return declared, others


def revise(earlier: Methodology, *revisions: Revision, **fields: Any) -> Methodology:
    """Return the next edition. `fields` replace those of the methodology outright.

    An edition may add parameters but not take any away, since files are read with the latest.
    A balance that it adds must start from 0 in each project year; see `evaluation.opening_for`.
    """
    reviser = _Reviser(revisions)
    edition = replace(
        earlier,
        earlier=earlier,
        fixed_for_project=reviser.sections(earlier.fixed_for_project),
        fixed_for_crediting=reviser.sections(earlier.fixed_for_crediting),
        monitored=reviser.sections(earlier.monitored),
        chapters=tuple(map(reviser.chapter, earlier.chapters)),
        sources=reviser.apply(earlier.sources),
        requirements=reviser.apply(earlier.requirements),
        rules=reviser.apply(earlier.rules),
        interpretations=reviser.apply(earlier.interpretations),
        design=earlier.design._replace(stages=reviser.apply(earlier.design.stages)),
    )
    if reviser.unused:
        raise LookupError(f"Edition {earlier.edition} of {earlier.key} lacks {reviser.unused}")
    edition = replace(edition, **fields)
    equations = {equation.key: equation for equation in edition.equations}
    return replace(edition, in_force={**edition.parameters, **equations})


class _Reviser:
    def __init__(self, revisions: Sequence[Revision]) -> None:
        self.revisions: dict[int, Sequence[Any]] = {}
        for old, new in revisions:
            # A second revision of one thing builds on the first.
            so_far = self.revisions.get(id(old), (old,))
            successors = (so_far if successor is old else (successor,) for successor in new)
            self.revisions[id(old)] = list(chain.from_iterable(successors))
        self.unused = [old for old, _new in revisions]

    def apply(self, declared: Iterable[T]) -> tuple[T, ...]:
        found: list[T] = []
        for declaration in declared:
            found += self.revisions.get(id(declaration), (declaration,))
            self.unused = [old for old in self.unused if old is not declaration]
        return tuple(found)

    def chapter(self, chapter: Chapter) -> Chapter:
        return chapter._replace(equations=self.apply(chapter.equations))

    def sections(self, sections: Iterable[Section]) -> tuple[Section, ...]:
        return tuple(
            section._replace(parameters=tuple(map(self._columns, self.apply(section.parameters))))
            for section in sections
        )

    def _columns(self, parameter: Parameter) -> Parameter:
        if isinstance(parameter, Table):
            return replace(parameter, columns=self.apply(parameter.columns))
        return parameter
