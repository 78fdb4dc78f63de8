"""A stated design, arranged for its pages and its summary."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.calculation.engine.design import Exhibit
from apps.calculation.language.catalogue import parameters_of
from apps.calculation.language.dates import Span
from apps.calculation.language.numbers import rounded, show
from apps.calculation.schemes.credits.scheme import CREDITS
from apps.calculation.statement.design import StatedStage
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedParameter
from apps.common.templatetags.figures import days
from apps.monitoring.progress import SectionProgress
from apps.monitoring.results import ProjectResults
from apps.projects.models import CreditingPeriod

ESTIMATE_PREFIX = "estimate-"  # of the slugs of the estimate's sections


class Answered(NamedTuple):
    stage: StatedStage
    parameters: list[StatedParameter]


def standing_statement(results: ProjectResults, crediting: CreditingPeriod) -> Statement:
    """Return the version that the design is locked to, or else the draft."""
    version = crediting.versions.last() if crediting.is_frozen else None
    return version.snapshot.statement if version else results.design_statement(crediting)


def stages(statement: Statement) -> tuple[StatedStage, ...]:
    assert statement.design is not None
    return statement.design.stages


def chapters(statement: Statement) -> dict[str, list[Answered]]:
    found = defaultdict(list)
    for stage in stages(statement):
        answers = [parameter for parameter in statement.relevant if parameter.key in stage.keys]
        found[stage.chapter].append(Answered(stage, answers))
    return dict(found)


def other_values(statement: Statement) -> list[StatedParameter]:
    """Return a design's fixed and expected values, without its answers."""
    assert statement.design is not None
    others = (p for p in statement.relevant if p.key not in statement.design.answer_keys)
    return [other for other in others if other.rows or other.value.origin != "absent"]


@dataclass(frozen=True)
class Progress:
    assessment: list[SectionProgress]
    fixed: SectionProgress
    estimate: list[SectionProgress]

    @property
    def pages(self) -> list[SectionProgress]:
        return [*self.assessment, self.fixed, *self.estimate]

    @property
    def unfinished(self) -> list[SectionProgress]:
        return [page for page in self.pages if page.open_items]


def progress(results: ProjectResults, crediting: CreditingPeriod, statement: Statement) -> Progress:
    def page(title: str, slug: str, keys: Collection[str]) -> SectionProgress:
        return SectionProgress.of(statement, title, slug, crediting.url("design_page", slug), keys)

    fixed = parameters_of(results.methodology.fixed)
    return Progress(
        [page(stage.title, stage.slug, stage.keys) for stage in stages(statement)],
        SectionProgress.of(statement, _("Fixed values"), "fixed", crediting.url("fixed"), fixed),
        [
            page(_(section.title), ESTIMATE_PREFIX + section.slug, parameters_of([section]))
            for section in results.methodology.for_estimates.monitored
        ],
    )


def estimate_table(statement: Statement) -> Exhibit | None:
    """Tabulate whole tonnes, with totals that add up as printed, as design documents do."""
    assert statement.design is not None
    columns = (*CREDITS.parts, CREDITS.result, CREDITS.certified)
    years = {}
    for year in statement.design.years:
        figures = (Decimal(getattr(year.figures, column.key)) for column in columns)
        years[days(Span(year.start, year.end))] = [int(rounded(figure, 0)) for figure in figures]
    if not years:
        return None
    rows = {**years, _("Total"): list(map(sum, zip(*years.values(), strict=True)))}
    return Exhibit(
        _("Estimated reductions, tCO₂e"),
        (_("Year"), *(_(column.short_label) for column in columns)),
        tuple((name, *map(show, figures)) for name, figures in rows.items()),
        note=_("Each figure is rounded to a whole tonne; creditable tonnes are rounded down."),
    )
