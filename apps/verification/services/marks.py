from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit import log
from apps.projects.models import Member

from ..checklist import subjects
from ..comparison import value_digests
from ..models import Mark, Version, versions_of
from .reviews import act, reviewing


def marks_of(version: Version, by: User | None = None) -> dict[str, Mark]:
    """Return the ticks that hold in a version, by address.

    They are those of whoever decided on it or, until then, those of `by`, or else anyone's.
    """
    marks = Mark.objects.filter(period=version.period, version__number__lte=version.number)
    decision = getattr(version, "decision", None)
    if person := decision.by_id if decision else by and by.pk:
        marks = marks.filter(by=person)
    made = list(marks.select_related("by"))
    standing = (
        made if all(mark.version_id == version.pk for mark in made) else _carried(version, made)
    )
    return {mark.address: mark for mark in standing if mark.is_checked}


def _carried(version: Version, made: list[Mark]) -> list[Mark]:
    standing: dict[tuple[int, str], Mark] = {}
    before: dict[str, str] = {}
    versions = versions_of(version.period).filter(number__lte=version.number)
    for each in versions.select_related("snapshot").defer("snapshot__project_file_gzip"):
        now = value_digests(each.snapshot.statement)
        standing = {
            key: m for key, m in standing.items() if now.get(m.address) == before[m.address]
        }
        standing |= {(m.by_id, m.address): m for m in made if m.version_id == each.pk}
        before = now
    return list(standing.values())


def set_mark(*, by: Member, version: Version, address: str, checked: bool) -> None:
    with reviewing(by, version):
        named = subjects(version.snapshot.statement)
        if address not in named:
            raise ValidationError(_("This version has no such value."))
        if checked == (address in marks_of(version, by.user)):
            return
        which = {**act(by, version.period), "version": version, "address": address}
        mark = Mark.objects.filter(**which).first() or Mark(**which)
        mark.is_checked, mark.at = checked, timezone.now()
        log.save(by.user, mark, label=f"{version.full_name} · check mark on {named[address][0]}")
