from functools import cached_property

from django.http import Http404

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.statement.schema import Statement
from apps.monitoring.entry.pages import EntryPage
from apps.monitoring.progress import SectionProgress
from apps.monitoring.results import ProjectResults
from apps.projects.models import CreditingPeriod

from .contents import ESTIMATE_PREFIX, progress, stages, standing_statement


class DesignPage(EntryPage):
    """A stage of the assessment, or a section of the expected values."""

    period = None
    crediting: CreditingPeriod

    def __init__(self, results: ProjectResults, crediting: CreditingPeriod, slug: str) -> None:
        super().__init__(results, crediting, slug)
        self.crediting, methodology = crediting, results.methodology
        sections = {section.slug: section for section in methodology.design.sections}
        for section in methodology.for_estimates.monitored:
            sections[ESTIMATE_PREFIX + section.slug] = section
        if slug not in sections or not methodology.design.stages:
            raise Http404
        self.sections = (sections[slug],)

    def result(self) -> PeriodResult:
        return self.results.assessment(self.crediting).result

    @cached_property
    def _statement(self) -> Statement:
        return standing_statement(self.results, self.crediting)

    def statement(self) -> Statement:
        return self._statement

    def onward(self) -> str:
        pages, end = self._siblings, "estimate" if self.is_estimate else "design"
        following = dict(zip((page.slug for page in pages), pages[1:], strict=False))
        return following[self.slug].url if self.slug in following else self.crediting.url(end)

    @property
    def is_estimate(self) -> bool:
        return self.slug.startswith(ESTIMATE_PREFIX)

    @cached_property
    def _siblings(self) -> list[SectionProgress]:
        made = progress(self.results, self.crediting, self._statement)
        return made.estimate if self.is_estimate else made.assessment

    def template_context(self) -> dict[str, object]:
        stage = next((s for s in stages(self._statement) if s.slug == self.slug), None)
        return {"crediting": self.crediting, "siblings": self._siblings, "stage": stage}
