from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.audit import log
from apps.projects.access import acting
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..comparing import value_digests
from ..models import Mark, PrivateNote, Sample, Version, versions_of
from .independence import act, reviewing


def marks_of(version: Version) -> dict[str, Mark]:
    """Those made on it, and those from earlier versions whose value has not changed since."""
    marks = Mark.objects.filter(period=version.period, version__number__lte=version.number)
    made = list(marks.select_related("by"))
    if all(mark.version_id == version.pk for mark in made):
        return {mark.address: mark for mark in made}
    standing: dict[str, Mark] = {}
    before: dict[str, str] = {}
    versions = versions_of(version.period).filter(number__lte=version.number)
    for each in versions.select_related("snapshot").defer("snapshot__project_file_gzip"):
        now = value_digests(each.snapshot.statement)
        standing = {at: mark for at, mark in standing.items() if now.get(at) == before[at]}
        standing |= {mark.address: mark for mark in made if mark.version_id == each.pk}
        before = now
    return standing


def begin_review(*, by: Member, version: Version) -> None:
    with reviewing(by, version):
        pass


def set_mark(*, by: Member, version: Version, address: str, checked: bool) -> None:
    with reviewing(by, version):
        named = version.snapshot.statement.named_values()
        if address not in named:
            raise ValidationError(_("This version has no such value."))
        mark = marks_of(version).get(address)
        if checked and not mark:
            mark = Mark(**act(by, version.period), version=version, address=address)
            log.save(
                by.user, mark, label=f"{version.full_name} · check mark on {named[address][0]}"
            )
        elif mark and not checked:
            log.delete(by.user, mark)


def draw_sample(*, by: Member, version: Version, seed: str, size: int) -> None:
    with reviewing(by, version):
        survey = version.snapshot.statement.records["survey"]
        drawn = {"version": version, "seed": seed, "size": min(size, survey.count)}
        if not Sample.objects.filter(**drawn).exists():
            log.save(
                by.user, Sample(**act(by, version.period), **drawn, survey_digest=survey.digest)
            )


def save_private_note(*, by: Member, version: Version, text: str) -> None:
    with acting(by, Permission.VERIFY):
        PrivateNote.objects.update_or_create(
            project=by.project, period=version.period, author=by.user, defaults={"text": text}
        )
