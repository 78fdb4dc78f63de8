from django.utils.translation import gettext as _

from apps.audit import log
from apps.common.errors import RefusedError
from apps.projects.models import Member

from ..models import Sample, Version
from .reviews import reviewing

MAX_SAMPLE = 1000


def draw_sample(*, by: Member, version: Version, kind: str, seed: str, size: int) -> None:
    with reviewing(by, version):
        if not (survey := version.snapshot.statement.records.get(kind)):
            raise RefusedError("no_records", _("This version has no such records."))
        if not 1 <= size <= MAX_SAMPLE:
            raise RefusedError("invalid", _("Must be from 1 to %d.") % MAX_SAMPLE, "size")
        drawn = {"seed": seed, "size": min(size, survey.count), "survey_digest": survey.digest}
        if not version.samples.filter(**drawn).exists():
            log.save(by.user, Sample.make(by, period=version.period, version=version, **drawn))
