"""A later edition of a methodology, stated as what differs from the one before.

Submitted versions are recomputed with their own edition for good, so a released declaration is
never edited in a way that moves a figure. Equations and defaults are looked up by key when they
are used, so whatever builds on a replaced one follows without being stated again.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from ..language.catalogue import Section
from ..language.entries import Address
from ..language.expressions import Equation
from ..language.parameters import Parameter, Table
from .methodology import Chapter, Methodology

T = TypeVar("T")


class Revision(NamedTuple):
    """A change to a parameter, an equation, a rule or any other declaration."""

    declared: object
    changes: Mapping[str, Any] | None  # None takes it away
    added: Sequence[Any] = ()


def amend(declared: Parameter | Equation, **changes: Any) -> Revision:
    return Revision(declared, changes)


def insert_after(declared: object, *added: object) -> Revision:
    return Revision(declared, {}, added)


def swap(declared: object, *others: object) -> Revision:
    return Revision(declared, None, others)


def _identity(declared: object) -> object:
    """Know a parameter or an equation by its key, so that any edition's copy can name it."""
    if isinstance(declared, Parameter):
        return f"the parameter {Address(declared.table, column=declared.key)}"
    return f"the equation {declared.key}" if isinstance(declared, Equation) else id(declared)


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
    for revision in revisions:
        if (name := _identity(revision.declared)) not in reviser.revised:
            missing = name if isinstance(name, str) else revision.declared
            raise LookupError(f"Edition {earlier.edition} of {earlier.key} lacks {missing}")
    for key in earlier.parameters.keys() - edition.parameters.keys():
        raise LookupError(f"Edition {edition.edition} of {earlier.key} takes {key} away")
    edition = replace(edition, **fields)
    equations = {equation.key: equation for equation in edition.equations}
    return replace(edition, in_force={**edition.parameters, **equations})


class _Reviser:
    def __init__(self, revisions: Sequence[Revision]) -> None:
        self.revisions = revisions
        self.revised: dict[object, list[Any]] = {}  # once each, though it be listed twice

    def apply(self, declared: Iterable[T]) -> tuple[T, ...]:
        return tuple(successor for old in declared for successor in self._successors(old))

    def _successors(self, declared: Any) -> list[Any]:
        """Make each revision of a declaration in turn, so that a second builds on the first."""
        if (name := _identity(declared)) not in self.revised:
            kept, added = [declared], list[Any]()
            for _declared, changes, more in (
                r for r in self.revisions if _identity(r.declared) == name
            ):
                if changes != {}:
                    kept = [] if changes is None else [replace(old, **changes) for old in kept]
                added += more
            self.revised[name] = kept + added
        return self.revised[name]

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
