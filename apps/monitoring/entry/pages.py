"""An entry page is one form's worth of values: a section of a period, or the fixed values."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Self

from django.http import Http404
from django.urls import reverse

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.catalogue import Section, parameters_of
from apps.calculation.language.checks import Check
from apps.calculation.language.entries import Address, Entries
from apps.calculation.language.parameters import Parameter
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.schema import Statement
from apps.projects.locks import lock_on
from apps.projects.models import CreditingPeriod

from ..merge import Merge
from ..models import MonitoringPeriod, Submittable
from ..owners import owner_of, stored_entries
from ..results import ProjectResults


class EntryPage(ABC):
    sections: tuple[Section, ...]
    period: MonitoringPeriod | None  # whose running result stands beside the form
    crediting: CreditingPeriod | None = None  # set if the values are part of its design

    def __init__(self, results: ProjectResults, holder: Submittable, slug: str = "") -> None:
        self.results, self.data, self.holder, self.slug = results, results.data, holder, slug

    def reopened(self, results: ProjectResults) -> Self:
        """Return the same page on data that has been read afresh."""
        return type(self)(results, results.data.current(self.holder), self.slug)

    @abstractmethod
    def result(self) -> PeriodResult:
        """Return the result that says which fields apply."""

    def checks(self) -> list[Check]:
        return list(self.result().checks)

    @abstractmethod
    def statement(self) -> Statement: ...

    @abstractmethod
    def onward(self) -> str:
        """Return where “Save and continue” leads."""

    def template_context(self) -> dict[str, object]:
        """Return what its page needs besides the form."""
        return {}

    @property
    def earlier(self) -> Entries:
        return {}

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return parameters_of(self.sections)

    @property
    def stored(self) -> Entries:
        return stored_entries(self.data, self.parameters, self.holder)

    def entered_by_section(self) -> dict[str, list[Address]]:
        """Return what a file on each section supports: its values that apply and are there."""
        result, found = self.result(), {}
        entries = result.entered.items()
        entered = {at.key for at, e in entries if e.months or (e.value, e.given) != (None, None)}
        for section in self.sections:
            applying = (own.key for own in section.parameters if own.may_apply(result.context))
            found[f"section-{section.slug}"] = [Address(key) for key in applying if key in entered]
        return found

    @property
    def months_url(self) -> str:
        """Where its amounts are kept month by month, if they can be."""
        return ""

    def suppose(self, merge: Merge) -> None:
        """Apply edits to this copy of the data only. Call it before anything is calculated."""
        owners = {key: owner_of(self.data, key, self.holder) for key in self.parameters}
        for owner in set(owners.values()):
            merged = merge.applied_to(self.data.entries[owner]).items()
            own = {at: e for at, e in merged if owners.get(at.key, owner) == owner}
            self.data.entries[owner] = own


class PeriodPage(EntryPage):
    period: MonitoringPeriod

    def __init__(self, results: ProjectResults, period: MonitoringPeriod, slug: str) -> None:
        super().__init__(results, period, slug)
        self.period = period
        self.sections = tuple(s for s in results.methodology.monitored if s.slug == slug)
        if not self.sections:
            raise Http404

    def result(self) -> PeriodResult:
        return self.results.result(self.period)

    def statement(self) -> Statement:
        return self.results.statement(self.period)

    def onward(self) -> str:
        sections = self.results.methodology.monitored
        for following in sections[sections.index(self.sections[0]) + 1 :]:
            return self.period.url("section", following.slug)
        return self.period.get_absolute_url()

    @property
    def months_url(self) -> str:
        return self.period.url("year")

    @property
    def earlier(self) -> Entries:
        return self.result().earlier


class FixedPage(EntryPage):
    crediting: CreditingPeriod

    def __init__(self, results: ProjectResults, crediting: CreditingPeriod, slug: str = "") -> None:
        super().__init__(results, crediting)
        self.crediting = crediting
        # What holds for the whole project cannot be changed behind another design's back.
        is_shared_locked = not lock_on(self.crediting) and lock_on(results.data.project)
        methodology = results.methodology
        self.sections = methodology.fixed_for_crediting if is_shared_locked else methodology.fixed
        self.drafts = [own for own in results.data.periods_of(crediting) if not own.is_frozen]
        self.period = self.drafts[0] if self.drafts else None

    @cached_property
    def alone(self) -> PeriodResult:
        return self.results.result_without_a_period(self.crediting)

    def result(self) -> PeriodResult:
        return self.alone

    def statement(self) -> Statement:
        return build_statement(self.alone)

    def onward(self) -> str:
        if not self.data.periods:
            return reverse("new_period", args=[self.data.project.pk])
        return (self.period or self.data.project).get_absolute_url()

    def checks(self) -> list[Check]:
        """Merge each draft's checks, since some depend on a period: one for a value and level."""
        drafts = [*map(self.results.result, self.drafts), self.alone]
        checks = (check for result in reversed(drafts) for check in result.checks)
        return list({(check.address, check.level): check for check in checks}.values())

    @property
    def earlier(self) -> Entries:
        before = self.data.inputs.crediting_periods[: self.crediting.number - 1]
        return before[-1].fixed if before else {}
