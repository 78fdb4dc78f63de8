"""The farm survey: one row for each farm or plot."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from functools import reduce
from itertools import count, islice
from operator import mul
from typing import NamedTuple, Self

from msgspec import Struct, structs

from ..language.expressions import KG_PER_T, Expression, Fact
from ..language.messages import gettext as _
from ..language.messages import gettext_noop
from ..language.numbers import ARITHMETIC, show, show_briefly
from ..language.parameters import Number
from ..language.ranges import ABOVE_ZERO, PERCENTAGE, ZERO_OR_MORE, Range
from ..language.text import clean_name
from .tables import Column, RecordKind, Rows, Summary

FERTILISER = "fertiliser: "
TWINS_NAMED = 5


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


class Twins(Struct, frozen=True):
    """The farms that repeat every figure of a farm further up."""

    count: int
    area: Decimal
    names: tuple[str, ...]  # of the first few pairs

    @property
    def message(self) -> str:
        return _(
            "Farms with the same figures as another row (%(count)s, with %(area)s ha): %(names)s. "
            "All count. Check that no farm is listed twice."
        ) % {
            "count": show(self.count),
            "area": show_briefly(self.area),
            "names": ", ".join(self.names) + (", …" if self.count > len(self.names) else ""),
        }


def twin_rows(rows: Rows) -> dict[int, int]:
    """Map each row that repeats another's figures to that other. An area alone tells nothing."""
    figures = [cells for key, cells in rows.columns.items() if key != SURVEY.identifier]
    if len(figures) < 2:
        return {}
    first: dict[tuple[str, ...], int] = {}
    firsts = map(first.setdefault, zip(*figures, strict=True), count())
    return {row: other for row, other in enumerate(firsts) if other != row}


def find_twins(rows: Rows) -> Twins:
    def name(row: int) -> str:
        names = rows.columns.get(SURVEY.identifier)
        return names[row] if names else f"#{row + 1}"

    twins, areas = twin_rows(rows), rows.columns["area"]
    pairs = (f"{name(row)} = {name(other)}" for row, other in islice(twins.items(), TWINS_NAMED))
    with localcontext(ARITHMETIC):
        return Twins(
            len(twins), sum((Decimal(areas[row]) for row in twins), Decimal(0)), tuple(pairs)
        )


class SurveySummary(Summary, frozen=True):
    columns: tuple[str, ...]
    totals: dict[str, Decimal]
    twins: Twins | None = None  # None in a summary from before they were looked for

    def exchanging(self, out: Self, into: Self) -> Self:
        totals = {key: t - out.totals[key] + into.totals[key] for key, t in self.totals.items()}
        return structs.replace(self, totals=totals)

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
    return SurveySummary(len(rows), rows.digest, rows.fills, keys, totals, find_twins(rows))


SURVEY = RecordKind(
    key="survey",
    title=gettext_noop("Farm survey"),
    columns=COLUMNS,
    column=_column,
    identifier="farm",
    is_unique=True,
    summary_type=SurveySummary,
    summarise=_summarise,
)
