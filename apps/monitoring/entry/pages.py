"""A sheet is one form's worth of values: a section of a period, or the fixed values."""

from abc import ABC, abstractmethod
from functools import cached_property

from django.http import Http404
from django.urls import reverse

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.catalogue import Section, parameters_of
from apps.calculation.language.checks import Check
from apps.calculation.language.entries import Address, Entries, Entry
from apps.calculation.language.parameters import Parameter
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.schema import Statement
from apps.projects.locks import Lockable, lock_on
from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission

from ..book import Book
from ..models import MonitoringPeriod, Owner
from .merge import Merge


class EntryPage(ABC):
    permission: Permission
    book: Book
    sections: tuple[Section, ...]
    period: MonitoringPeriod | None  # whose running result stands beside the form
    crediting: CreditingPeriod | None = None  # set if the values are part of its design

    @abstractmethod
    def owner(self, key: str) -> Owner: ...

    @abstractmethod
    def reopened(self) -> "EntryPage":
        """The same sheet, read afresh from the database."""

    @abstractmethod
    def result(self) -> PeriodResult:
        """The one that says which fields apply."""

    @abstractmethod
    def checks(self) -> list[Check]: ...

    @abstractmethod
    def statement(self) -> Statement: ...

    @abstractmethod
    def onward(self) -> str:
        """Where “Save and continue” leads."""

    def context(self) -> dict[str, object]:
        """What its page needs besides the form."""
        return {}

    @property
    def earlier(self) -> Entries:
        return {}

    @property
    def holder(self) -> Lockable:
        """What the values belong to, and are locked with."""
        holder = self.crediting or self.period
        assert holder
        return holder

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return parameters_of(self.sections)

    @property
    def stored(self) -> dict[Address, Entry]:
        owners = dict.fromkeys(map(self.owner, self.parameters))
        entries = (item for owner in owners for item in self.book.entries[owner].items())
        return {address: entry for address, entry in entries if address.key in self.parameters}

    def suppose(self, merge: Merge) -> None:
        """Applies a form to this reading of the book only. Call before anything is calculated."""
        for owner in set(map(self.owner, self.parameters)):
            merged = merge.applied_to(self.book.entries[owner])
            self.book.entries[owner] = {
                at: entry for at, entry in merged.items() if self.owner(at.key) == owner
            }


class PeriodPage(EntryPage):
    permission = Permission.ENTER_DATA
    period: MonitoringPeriod

    def __init__(self, book: Book, number: int, slug: str) -> None:
        self.book = book
        self.period = book.period(number)
        self.sections = tuple(each for each in book.methodology.monitored if each.slug == slug)
        if not self.sections:
            raise Http404

    def owner(self, key: str) -> Owner:
        return Owner(period_id=self.period.pk)

    def reopened(self) -> "PeriodPage":
        return PeriodPage(Book(self.book.project), self.period.number, self.sections[0].slug)

    def result(self) -> PeriodResult:
        return self.book.result(self.period)

    def checks(self) -> list[Check]:
        return list(self.book.result(self.period).checks)

    def statement(self) -> Statement:
        return self.book.statement(self.period)

    def onward(self) -> str:
        sections = self.book.methodology.monitored
        for following in sections[sections.index(self.sections[0]) + 1 :]:
            return self.period.url("section", following.slug)
        return self.period.get_absolute_url()

    @property
    def earlier(self) -> Entries:
        return self.result().earlier


class FixedPage(EntryPage):
    permission = Permission.MANAGE
    crediting: CreditingPeriod

    def __init__(self, book: Book, number: int) -> None:
        self.book = book
        self.crediting = book.crediting_period(number)
        # What holds for the whole project cannot be changed behind another design's back.
        is_shared_locked = not lock_on(self.crediting) and lock_on(book.project)
        methodology = book.methodology
        self.sections = methodology.fixed_for_crediting if is_shared_locked else methodology.fixed
        self.drafts = [each for each in book.periods_of(self.crediting) if not each.is_frozen]
        self.period = self.drafts[0] if self.drafts else None

    def owner(self, key: str) -> Owner:
        for_project = key in parameters_of(self.book.methodology.fixed_for_project)
        return Owner() if for_project else Owner(crediting_period_id=self.crediting.pk)

    def reopened(self) -> "FixedPage":
        return FixedPage(Book(self.book.project), self.crediting.number)

    @cached_property
    def alone(self) -> PeriodResult:
        return self.book.result_without_a_period(self.crediting)

    def result(self) -> PeriodResult:
        return self.alone

    def statement(self) -> Statement:
        return build_statement(self.alone)

    def onward(self) -> str:
        if not self.book.periods:
            return reverse("new_period", args=[self.book.project.pk])
        return (self.period or self.book.project).get_absolute_url()

    def checks(self) -> list[Check]:
        """Some depend on a period, so each draft's are shown, once for each value and level."""
        results = [*map(self.book.result, self.drafts), self.alone]
        checks = (check for result in reversed(results) for check in result.checks)
        return list({(check.address, check.level): check for check in checks}.values())

    @property
    def earlier(self) -> Entries:
        before = self.book.inputs.crediting_periods[: self.crediting.number - 1]
        return before[-1].fixed if before else {}
