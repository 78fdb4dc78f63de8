from enum import StrEnum

from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    MANAGER = "manager", _("Manager")
    STAFF = "staff", _("Staff")
    VERIFIER = "verifier", _("Verifier")
    VIEWER = "viewer", _("Viewer")


class Permission(StrEnum):
    READ = "read"
    ENTER_DATA = "enter_data"  # also submitting and recalling a period
    MANAGE = "manage"  # the details, people and crediting periods, and all of a design
    VERIFY = "verify"
    RESPOND = "respond"  # to a finding
    REOPEN = "reopen"  # a period
    ARCHIVE = "archive"  # also bringing the project back, and deleting it

    @property
    def outlasts_archiving(self) -> bool:
        return self in (Permission.READ, Permission.ARCHIVE)

    @property
    def roles(self) -> frozenset[Role]:
        return _GRANTED[self]


_GRANTED = {
    Permission.READ: frozenset(Role),
    Permission.ENTER_DATA: frozenset({Role.MANAGER, Role.STAFF}),
    Permission.MANAGE: frozenset({Role.MANAGER}),
    Permission.VERIFY: frozenset({Role.VERIFIER}),
    Permission.RESPOND: frozenset({Role.MANAGER, Role.STAFF, Role.VERIFIER}),
    Permission.REOPEN: frozenset({Role.MANAGER, Role.VERIFIER}),
    Permission.ARCHIVE: frozenset({Role.MANAGER}),
}
