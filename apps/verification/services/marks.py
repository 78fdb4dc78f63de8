from collections.abc import Iterable

from django.utils import timezone

from apps.accounts.models import User
from apps.audit import log
from apps.projects.models import Member

from ..checklist import name_in
from ..comparison import value_digests
from ..models import AnyVersion, Mark
from .reviews import reviewing


def set_mark(*, by: Member, version: AnyVersion, address: str, checked: bool) -> None:
    set_marks(by=by, version=version, addresses=[address], checked=checked)


def set_marks(*, by: Member, version: AnyVersion, addresses: Iterable[str], checked: bool) -> None:
    """Tick or untick all of the values, or none if one is refused. Each has its own log entry."""
    with reviewing(by, version):
        names = {address: name_in(version, address) for address in dict.fromkeys(addresses)}
        standing = marks_of(version, by.user)
        own = {mark.address: mark for mark in version.marks.filter(by=by.user, address__in=names)}
        rows = []
        for address, name in names.items():
            if checked != (address in standing):
                mark = own.get(address) or Mark.make_on(version, by, address=address)
                mark.is_checked, mark.at = checked, timezone.now()
                rows.append((mark, f"{version.full_name} · check mark on {name}"))
        log.save_all(by.user, rows)


def marks_of(version: AnyVersion, by: User | None = None) -> dict[str, Mark]:
    """Return the ticks that hold in a version, by address.

    They are those of whoever decided on it or, until then, those of `by`, or else anyone's.
    """
    marks = Mark.of(version.submittable).select_related("by")
    if person := version.decision.by_id if version.is_decided else by and by.pk:
        marks = marks.filter(by=person)
    made = list(marks)
    is_all_here = all(_version_id(mark) == version.pk for mark in made)
    standing = made if is_all_here else _carried(version, made)
    return {mark.address: mark for mark in standing if mark.is_checked}


def _carried(version: AnyVersion, made: list[Mark]) -> list[Mark]:
    standing: dict[tuple[int, str], Mark] = {}
    before: dict[str, str] = {}
    versions = version.submittable.versions.filter(number__lte=version.number)
    for then in versions.select_related("snapshot").defer("snapshot__project_file_gzip"):
        now = value_digests(then.snapshot.statement)
        standing = {k: m for k, m in standing.items() if now.get(m.address) == before[m.address]}
        standing |= {
            (mark.by_id, mark.address): mark for mark in made if _version_id(mark) == then.pk
        }
        before = now
    return list(standing.values())


def _version_id(mark: Mark) -> int | None:
    return mark.version_id or mark.design_id
