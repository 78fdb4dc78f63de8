from apps.audit import log
from apps.projects.models import Member

from ..models import Sample, Version
from .reviews import act, reviewing


def draw_sample(*, by: Member, version: Version, seed: str, size: int) -> None:
    with reviewing(by, version):
        survey = version.snapshot.statement.records["survey"]
        drawn = {"version": version, "seed": seed, "size": min(size, survey.count)}
        if not Sample.objects.filter(**drawn).exists():
            log.save(
                by.user, Sample(**act(by, version.period), **drawn, survey_digest=survey.digest)
            )
