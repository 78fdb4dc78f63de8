"""The sections in which a methodology lists its parameters."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .context import Context
from .expressions import Expression
from .parameters import Number, Parameter, Table


class Section(NamedTuple):
    slug: str
    title: str
    intro: str
    parameters: tuple[Parameter, ...]


def parameters_of(sections: Iterable[Section]) -> dict[str, Parameter]:
    return {parameter.key: parameter for section in sections for parameter in section.parameters}


def slots(parameters: Iterable[Parameter], context: Context) -> Iterator[tuple[Parameter, Context]]:
    """Yield every place that can hold a value: each parameter, and each cell of a table's rows."""
    for parameter in parameters:
        yield parameter, context
        if isinstance(parameter, Table):
            yield from parameter.cells(context)


class Ratio(NamedTuple):
    total: Number  # giving this asks for the ratio to be derived
    formula: Expression
    records: str = "totals"
