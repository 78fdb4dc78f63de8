from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.audit import log
from apps.monitoring.models import MonitoringPeriod
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import Decision, DesignDecision, DesignVersion, PrivateNote, Review, Version
from .independence import require_independence


def begin_review(*, by: Member, version: Version) -> None:
    with reviewing(by, version):
        pass


def save_private_note(*, by: Member, version: Version, text: str) -> None:
    with write_access(by, Permission.VERIFY):
        PrivateNote.objects.update_or_create(
            project=by.project, period=version.period, author=by.user, defaults={"text": text}
        )


@contextmanager
def reviewing(by: Member, version: Version | DesignVersion) -> Iterator[None]:
    """Give write access to a version that awaits its decision, and begin its review."""
    with write_access(by, Permission.VERIFY):
        is_period = isinstance(version, Version)
        require_independence(by, getattr(version, "period", None))
        decisions = Decision.objects if is_period else DesignDecision.objects
        if decision := decisions.filter(version=version.pk).first():
            message = _("This version is no longer under review: %s.")
            raise ValidationError(message % decision.get_outcome_display().lower())
        if isinstance(version, Version) and not Review.objects.filter(version=version).exists():
            log.save(by.user, Review(**act(by, version.period), version=version))
        yield


def act(by: Member, period: MonitoringPeriod | None) -> dict[str, object]:
    """The fields that every `PeriodEvent` has."""
    return {"project": by.project, "period": period, "by": by.user}
