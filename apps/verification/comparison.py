"""What differs between two versions of a period."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.calculation.engine.scheme import Scheme
from apps.calculation.language.dates import Span
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedValue
from apps.common.digests import digest
from apps.monitoring.models import MonitoringPeriod
from apps.projects.models import Project

from .checklist import checkable
from .models import AnyVersion, Outcome


def _aspects(statement: Statement, name: str, value: StatedValue) -> dict[str, object]:
    records = statement.records.get(value.records)
    return {
        _("value"): (value.number and value.number.normalize(), value.text, value.counts),
        _("name"): name,
        _("source"): value.source,
        _("comment"): value.comment,
        _("evidence"): sorted(file.sha256 for file in statement.evidence_for(value.address)),
        _("records"): (value.records, records and records.digest, value.months),
        _("uncertainty"): value.uncertainty,
    }


def _days(statement: Statement) -> Span:
    crediting = statement.crediting
    return Span(crediting.start, crediting.end) if statement.design else statement.span


def value_digests(statement: Statement) -> dict[str, str]:
    """Digest everything that a verifier looks at before ticking, the period's days included."""
    return {
        address: digest(_days(statement), *_aspects(statement, name, value).values())
        for address, (name, value) in checkable(statement).items()
    }


def compared_with(version: AnyVersion) -> AnyVersion | None:
    """Return the last earlier version with a positive opinion, or else that a verifier saw."""
    if version.number == 1:
        return None
    versions = version.submittable.versions.filter(number__lt=version.number)
    earlier = versions.select_related("snapshot").defer("snapshot__project_file_gzip")
    accepted = earlier.filter(decision__outcome=Outcome.POSITIVE).last()
    return accepted or earlier.exclude(decision__outcome=Outcome.RECALLED).last()


class ChangedValue(NamedTuple):
    name: str
    before: StatedValue | None
    after: StatedValue | None
    aspects: list[str]

    @property
    def sides(self) -> tuple[StatedValue | None, StatedValue | None]:
        return self.before, self.after


def changed_values(old: Statement, new: Statement) -> Iterator[ChangedValue]:
    olds, news = (
        {at: named for at, named in checkable(statement).items() if at.count(".") != 1}  # no rows
        for statement in (old, new)
    )
    for address, (name, after) in news.items():
        if address not in olds:
            if after.origin != "absent":
                yield ChangedValue(name, None, after, [_("added")])
            continue
        was, now = _aspects(old, *olds[address]), _aspects(new, name, after)
        if differing := [aspect for aspect in now if now[aspect] != was[aspect]]:
            yield ChangedValue(name, olds[address][1], after, differing)
    for address, (name, before) in olds.items():
        if address not in news:
            yield ChangedValue(name, before, None, [_("removed")])


def narrative(statement: Statement) -> dict[str, str]:
    details = Project.readable(statement.project.details)
    return details | MonitoringPeriod.readable(statement.notes)


class ChangedText(NamedTuple):
    name: str
    before: str
    after: str


def changed_texts(old: Statement, new: Statement) -> Iterator[ChangedText]:
    def texts(statement: Statement) -> dict[str, str]:
        return {
            _("Project name"): statement.project.name,
            _("Host country"): statement.project.host_country,
            **Project.readable({"scale": statement.project.scale}),
            _("Edition of the methodology"): str(statement.edition),
            _("Days"): _days(statement).in_words,
            **narrative(statement),
        }

    was, now = texts(old), texts(new)
    for name in was | now:
        if was.get(name) != now.get(name):
            yield ChangedText(name, was.get(name, ""), now.get(name, ""))


class ChangedFigure(NamedTuple):
    name: str
    before: Decimal
    after: Decimal

    @property
    def change(self) -> Decimal:
        return self.after - self.before


def changed_figures(old: Statement, new: Statement, scheme: Scheme) -> list[ChangedFigure]:
    sides = ((_(h.label), h.of(old.figures), h.of(new.figures)) for h in scheme.account)
    return [ChangedFigure(name, a, b) for name, a, b in sides if a is not None and b is not None]
