"""The way in for all that a verifier does to a version."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from apps.audit import log
from apps.common.errors import RefusedError
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import AnyVersion, Review
from .independence import require_independence


def require_undecided(version: AnyVersion) -> None:
    if version.is_decided:
        message = _("This version is no longer under review: %s.")
        raise RefusedError("decided", message % version.decision.get_outcome_display().lower())


@contextmanager
def reviewing(by: Member, version: AnyVersion) -> Iterator[None]:
    """Give write access to a version that awaits its decision, and begin its review."""
    with write_access(by, Permission.VERIFY):
        stored = type(version).objects.select_related("decision", "review").get(pk=version.pk)
        require_independence(by, version.submittable)
        require_undecided(stored)
        if not hasattr(stored, "review"):
            log.save(by.user, Review.make_on(stored, by))
        yield


def begin_review(*, by: Member, version: AnyVersion) -> None:
    with reviewing(by, version):
        pass
