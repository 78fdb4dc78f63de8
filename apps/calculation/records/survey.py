"""The farm survey: one row for each farm or plot."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from functools import reduce
from operator import mul
from typing import NamedTuple

from ..expressions import KG_PER_T, Expression, Fact
from ..i18n import gettext as _
from ..i18n import gettext_noop
from ..numbers import ARITHMETIC
from ..parameters import Number, clean_name
from ..ranges import ABOVE_ZERO, PERCENTAGE, ZERO_OR_MORE, Range
from .tables import Column, Kind, Rows, Summary

FERTILISER = "fertiliser: "


def _number(unit: str, *others: str, within: Range = ZERO_OR_MORE) -> Number:
    return Number(key="", label="", unit=unit, other_units=others, range=within)


_MASS = _number("kg", "t")
_SHARE = _number("%", within=PERCENTAGE)
_AREA = _number("ha", "rai", "acre", within=ABOVE_ZERO)
COLUMNS = (
    Column("farm", gettext_noop("Farm"), read=clean_name),
    Column("area", gettext_noop("Area"), _AREA, required=True),
    Column("cane", gettext_noop("Cane"), _number("t", "kg"), per_area=True),
    Column(FERTILISER, gettext_noop("Fertiliser"), _MASS, per_area=True),
    Column("manure", gettext_noop("Manure"), _MASS, per_area=True),
    Column("manure nitrogen", gettext_noop("Manure nitrogen"), _SHARE, weights=("manure",)),
    Column("diesel", gettext_noop("Diesel"), _number("l", "kl"), per_area=True),
    Column("burned", gettext_noop("Burned"), _SHARE),
    Column("by truck", gettext_noop("By truck"), _SHARE, weights=("cane",)),
    Column("distance", gettext_noop("Distance"), _number("km"), weights=("cane", "by truck")),
)
_BY_KEY = {column.key: column for column in COLUMNS}


def _column(key: str) -> Column | None:
    if key.startswith(FERTILISER):
        name = key.removeprefix(FERTILISER).strip()
        return replace(_BY_KEY[FERTILISER], key=key, label=name) if name else None
    return _BY_KEY.get(key)


class Figure(NamedTuple):
    """A parameter as one total over the farms, divided by another. A total is of a product."""

    key: str
    above: tuple[str, ...]
    below: tuple[str, ...] = ()
    fertiliser: str = ""


_FIGURES = (
    Figure("cane_area", ("area",)),
    Figure("cane_yield", ("cane",), ("area",)),
    Figure("manure_rate", ("manure",), ("area",)),
    Figure("manure_nitrogen", ("manure", "manure nitrogen"), ("manure",)),
    Figure("farm_diesel", ("diesel",), ("area",)),
    Figure("burned_share", ("area", "burned"), ("area",)),
    Figure("truck_share", ("cane", "by truck"), ("cane",)),
    Figure("cane_distance", ("cane", "by truck", "distance"), ("cane", "by truck")),
)


def _figures(columns: tuple[str, ...]) -> Iterator[Figure]:
    yield from (figure for figure in _FIGURES if set(figure.above) <= set(columns))
    for key in columns:
        if key.startswith(FERTILISER):
            yield Figure("fertilisers", (key,), ("area",), key.removeprefix(FERTILISER))


def _name(columns: tuple[str, ...]) -> str:
    return " × ".join(columns)


@dataclass(frozen=True, kw_only=True)
class SurveyTotal(Fact):
    columns: tuple[str, ...]


class SurveySummary(Summary, frozen=True):
    columns: tuple[str, ...]
    totals: dict[str, Decimal]

    def formulas(self) -> Iterator[tuple[Figure, Expression]]:
        """A weighted figure whose weights add up to 0 is left out."""
        for figure in _figures(self.columns):
            formula: Expression = self.total(figure.above)
            if figure.fertiliser:
                yield figure, formula / (self.total(figure.below) * KG_PER_T)
            elif not figure.below:
                yield figure, formula
            elif self.total(figure.below).amount:
                yield figure, formula / self.total(figure.below)

    def total(self, columns: tuple[str, ...]) -> SurveyTotal:
        names = _name(tuple(key.removeprefix(FERTILISER) for key in columns))
        return SurveyTotal(
            key=f"survey:{_name(columns)}",
            label=_("Total of %(names)s over the farms") % {"names": names},
            symbol=f"Σ({names.replace('_', ' ').replace('^', ' ')})",
            unit="·".join(column.unit for column in SURVEY.columns_of(columns)),
            amount=self.totals[_name(columns)],
            columns=columns,
        )


def _summarise(rows: Rows) -> SurveySummary:
    keys = tuple(rows.columns)
    products = {part for f in _figures(keys) for part in (f.above, f.below) if part}
    numbers = {key: rows.numbers(key) for key in {key for part in products for key in part}}
    totals = {}
    with localcontext(ARITHMETIC):
        for part in sorted(products):
            terms = reduce(lambda a, b: list(map(mul, a, b)), (numbers[key] for key in part))
            totals[_name(part)] = sum(terms, Decimal(0))
    return SurveySummary(len(rows), rows.digest, rows.fills, keys, totals)


SURVEY = Kind(
    key="survey",
    title=gettext_noop("Farm survey"),
    columns=COLUMNS,
    column=_column,
    identifier="farm",
    is_unique=True,
    summary_type=SurveySummary,
    summarise=_summarise,
)
