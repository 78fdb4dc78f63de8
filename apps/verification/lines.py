"""The lines of a review: each value with all that bears on it, and the filters over them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.calculation.statement.schema import StatedChange, StatedFile, Statement
from apps.calculation.statement.values import StatedCheck, StatedValue

from .checklist import checklist
from .comparison import changed_values, compared_with
from .models import AnyVersion, Finding, Mark

_FITS_A_CELL = 30  # characters


@dataclass(frozen=True)  # a template looks up a tuple's fields far more slowly
class Line:
    section: str
    tier: str
    name: str
    value: StatedValue
    files: list[StatedFile]
    remarks: list[tuple[StatedCheck, str]]
    findings: list[Finding]
    mark: Mark | None
    edited: int  # in the records that the value comes from
    is_in_changes: bool  # the list "What changed" names it
    is_new: bool  # the last period had no such number
    revised: str  # what differs from the version before, in words

    @property
    def lacks_evidence(self) -> bool:
        return self.value.origin == "entered" and not self.files

    @property
    def differs_from_last_period(self) -> bool:
        value = self.value
        if value.previous_number is not None:
            return value.previous_number != value.number
        return value.previous_text not in ("", value.text)

    @property
    def is_changed(self) -> bool:
        is_other = self.differs_from_last_period or self.is_new
        return any((is_other, self.is_in_changes, self.revised, self.edited))

    @property
    def is_warned(self) -> bool:
        return bool(self.remarks) or any(finding.is_open for finding in self.findings)

    @property
    def has_long_text(self) -> bool:
        return self.value.is_prose and len(self.value.text) > _FITS_A_CELL

    @property
    def has_more(self) -> bool:
        """Say if it needs a second row."""
        tags = self.findings or self.edited or self.is_in_changes or self.revised
        return bool(tags or self.remarks or self.value.comment or self.has_long_text)


class Filter(NamedTuple):
    key: str
    label: str
    if_empty: str
    shows: Callable[[Line], bool]


FILTERS = (
    Filter("", gettext_noop("All"), gettext_noop("There are no values."), lambda line: True),
    Filter(
        "unchecked",
        gettext_noop("Unchecked"),
        gettext_noop("Every value is checked."),
        lambda line: not line.mark,
    ),
    Filter(
        "warned",
        gettext_noop("Warned"),
        gettext_noop("No value has a warning or an open finding."),
        lambda line: line.is_warned,
    ),
    Filter(
        "changed",
        gettext_noop("Changed"),
        gettext_noop("No value differs from the last period or the version before."),
        lambda line: line.is_changed,
    ),
    Filter(
        "no-evidence",
        gettext_noop("Without evidence"),
        gettext_noop("Every value that was entered has evidence."),
        lambda line: line.lacks_evidence,
    ),
)


def filter_named(key: str | None) -> Filter:
    return next((offered for offered in FILTERS if offered.key == key), FILTERS[0])


def lines_of(
    version: AnyVersion, ticks: dict[str, Mark], changes: Iterable[StatedChange]
) -> Iterator[Line]:
    statement, revised = version.snapshot.statement, _revised(version)
    findings, changed = list(Finding.of(version.submittable)), _named_in(statement, changes)
    for section, tier, name, value in checklist(statement):
        address = value.address
        is_number = value.origin == "entered" and value.number is not None
        yield Line(
            *(section, tier, name, value),
            files=statement.evidence_for(address),
            remarks=[(c, statement.explanation_of(c)) for c in statement.remarks_on(address)],
            findings=[finding for finding in findings if finding.address == address],
            mark=ticks.get(address),
            edited=statement.edits_behind(value),
            is_in_changes=name in changed or address in changed,
            is_new=is_number and statement.number > 1 and value.previous_number is None,
            revised=revised.get(address, ""),
        )


def _revised(version: AnyVersion) -> dict[str, str]:
    if not (before := compared_with(version)):
        return {}
    words = _("Since version %(number)d: %(aspects)s")
    return {
        change.after.address: words
        % {"number": before.number, "aspects": ", ".join(change.aspects)}
        for change in changed_values(before.snapshot.statement, version.snapshot.statement)
        if change.after
    }


def _named_in(statement: Statement, changes: Iterable[StatedChange]) -> set[str]:
    """Return the names that the changes give, and the addresses in the rows that they name."""
    names = {change.name for change in changes}
    for parameter, row, value in statement.values() if names else ():
        if row and f"{parameter.value.label}: {row.name}" in names:
            names.add(value.address)
    return names


def remarks_without_line(statement: Statement, lines: list[Line]) -> list[tuple[StatedCheck, str]]:
    """Return those on a whole row or on something that was left empty, with their explanations."""
    others = {check.address for check in statement.checks} - {line.value.address for line in lines}
    checks = (check for address in sorted(others) for check in statement.remarks_on(address))
    return [(check, statement.explanation_of(check)) for check in checks]
