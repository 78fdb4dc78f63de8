"""A survey: one row for each farm, plot or supplier, whose totals give a period's values."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import reduce
from itertools import count, islice
from operator import mul
from typing import NamedTuple, Self

import msgspec
from msgspec import Struct, structs

from ..language.dates import Span
from ..language.entries import Entries, row_names
from ..language.expressions import Expression, Fact
from ..language.messages import gettext as _
from ..language.numbers import ARITHMETIC, show, show_briefly
from .tables import Column, RecordKind, Records, Rows, Summary

TWINS_NAMED = 5


class Figure(NamedTuple):
    """A parameter as one total over the rows, divided by another. A total is of a product."""

    key: str
    above: tuple[str, ...]
    below: tuple[str, ...] = ()
    # For a family of columns: each member fills this column in the table's row of its name.
    column: str = ""
    divisor: Expression | None = None  # from the columns' units to the parameter's
    no_row: str = ""  # what to say of a member that has no row; takes its name
    row_name: str = ""


class Coverage(NamedTuple):
    """How much the survey has to cover, in the unit of its `size`."""

    needed: Expression
    typed: str  # the key of a value that counts instead if it is larger
    warn_at: str  # the key of the value that gets the warning
    of: str  # "cane", in "the survey covers 80% of the cane"


@dataclass(frozen=True)
class SurveyTotal(Fact):
    kind: str
    columns: tuple[str, ...]


class Twins(Struct, frozen=True):
    """The rows that repeat every figure of a row further up."""

    count: int
    size: Decimal = msgspec.field(name="area")
    names: tuple[str, ...]  # of the first few pairs


class SurveySummary(Summary, frozen=True):
    columns: tuple[str, ...]
    totals: dict[str, Decimal]
    twins: Twins | None = None  # None in a summary from before they were looked for

    def exchanging(self, out: Self, into: Self) -> Self:
        totals = {key: t - out.totals[key] + into.totals[key] for key, t in self.totals.items()}
        return structs.replace(self, totals=totals)


@dataclass(frozen=True, kw_only=True, eq=False)
class Survey(RecordKind[SurveySummary]):
    is_unique = True
    summary_type = SurveySummary

    row_noun: str
    figures: tuple[Figure, ...]
    size: Column  # how large a row is, such as its area
    output: Column | None = None  # what a row yields. Too little of it is an outlier as well
    coverage: Coverage | None = None
    example: str = ""  # a family's member, for the template of a period that names none

    def __post_init__(self) -> None:
        named = {key for figure in self.figures for key in (*figure.above, *figure.below)}
        for key in named - {column.key for column in self.columns}:
            raise TypeError(f"The survey {self.key} has no column {key}")

    def summarise(self, rows: Rows) -> SurveySummary:
        keys = tuple(rows.columns)
        products = {part for f in self._figures(keys) for part in (f.above, f.below) if part}
        products.add((self.size.key,))
        numbers = {key: rows.numbers(key) for key in {key for part in products for key in part}}
        totals = {}
        with localcontext(ARITHMETIC):
            for part in sorted(products):
                terms = reduce(lambda a, b: list(map(mul, a, b)), (numbers[key] for key in part))
                totals[" × ".join(part)] = sum(terms, Decimal(0))
        return SurveySummary(keys, totals, self.twins(rows), **rows.outline)

    def members(self, entries: Entries) -> dict[str, list[str]]:
        tables = {figure.above[0]: figure.key for figure in self.figures if figure.column}
        return {f: list(filter(None, row_names(entries, t).values())) for f, t in tables.items()}

    def superseded(self, old: Rows, new: Rows) -> set[int]:
        names = set(map(str.casefold, new.columns.get(self.identifier, ())))
        listed = enumerate(old.columns.get(self.identifier, ()))
        return {row for row, name in listed if name.casefold() in names}

    def totals(self, summary: SurveySummary, span: Span, host_country: str) -> dict[str, Decimal]:
        keys = (column.key for column in (self.size, self.output) if column)
        return {key: summary.totals[key] for key in keys if key in summary.totals}

    def formulas(self, summary: SurveySummary) -> Iterator[tuple[Figure, Expression]]:
        """Yield what the columns give. A figure whose weights add up to 0 is left out."""
        for figure in self._figures(summary.columns):
            above = self._total(summary, figure.above)
            if not figure.below:
                yield figure, above / figure.divisor if figure.divisor else above
            elif (below := self._total(summary, figure.below)).amount:
                yield figure, above / (below * figure.divisor if figure.divisor else below)

    def _figures(self, keys: tuple[str, ...]) -> Iterator[Figure]:
        for figure in self.figures:
            if family := self.family_of(figure.above[0]):
                for key in (key for key in keys if key.startswith(family)):
                    yield figure._replace(above=(key,), row_name=key.removeprefix(family))
            elif {*figure.above, *figure.below} <= set(keys):
                yield figure

    def _total(self, summary: SurveySummary, keys: tuple[str, ...]) -> SurveyTotal:
        names = " × ".join(key.removeprefix(self.family_of(key)) for key in keys)
        label = _("Total of %(names)s over the %(rows)s")
        label %= {"names": names, "rows": _(self.rows_noun)}
        product, symbol = " × ".join(keys), f"Σ({names.replace('_', ' ').replace('^', ' ')})"
        unit, amount = "·".join(c.unit for c in self.columns_of(keys)), summary.totals[product]
        return SurveyTotal(f"{self.key}:{product}", label, symbol, unit, amount, self.key, keys)

    def _twin_rows(self, rows: Rows) -> dict[int, int]:
        """Map each row that repeats another's figures to that other. A size alone tells nothing."""
        figures = [cells for key, cells in rows.columns.items() if key != self.identifier]
        if len(figures) < 2:
            return {}
        first: dict[tuple[str, ...], int] = {}
        firsts = map(first.setdefault, zip(*figures, strict=True), count())
        return {row: other for row, other in enumerate(firsts) if other != row}

    def twins(self, rows: Rows) -> Twins:
        def name(row: int) -> str:
            names = rows.columns.get(self.identifier)
            return names[row] if names else f"#{row + 1}"

        twins, sizes = self._twin_rows(rows), rows.columns[self.size.key]
        pairs = (f"{name(row)} = {name(twins[row])}" for row in islice(twins, TWINS_NAMED))
        with localcontext(ARITHMETIC):
            size = sum((Decimal(sizes[row]) for row in twins), Decimal(0))
        return Twins(len(twins), size, tuple(pairs))

    def twins_in_words(self, twins: Twins) -> str:
        return _(
            "%(rows)s with the same figures as another row (%(count)s, with %(size)s): %(names)s. "
            "All count. Check that no %(row)s is listed twice."
        ) % {
            "rows": _(self.rows_noun).capitalize(),
            "row": _(self.row_noun),
            "count": show(twins.count),
            "size": f"{show_briefly(twins.size)} {self.size.unit}",
            "names": ", ".join(twins.names) + (", …" if twins.count > len(twins.names) else ""),
        }

    def remarks(
        self, records: Records[SurveySummary], span: Span, host_country: str
    ) -> Callable[[int], str]:
        known = records.summary.twins
        twins = {} if known and not known.count else self._twin_rows(records.load())
        partners = {first: twin for twin, first in twins.items()} | twins
        remark = _("Same figures as row %d")
        return lambda row: remark % (partners[row] + 1) if row in partners else ""
