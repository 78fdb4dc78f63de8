"""What may not change, decided by the thing itself and not by the page that asks.

| Thing | With | Is locked while |
|---|---|---|
| A period | its values, records and evidence | a version of it is submitted or has an opinion |
| A crediting period | its dates, design, fixed values and their evidence | its design is |
| The project | the details and values that designs share, and their evidence | any design is |
"""

from typing import Protocol

from django.utils.translation import gettext as _

from apps.calculation.engine.inputs import DESIGN_DETAILS
from apps.common.errors import RefusedError

from .models import CreditingPeriod, Project

VALIDATED_DETAILS = ("host_country", "scale", *DESIGN_DETAILS)


class Freezable(Protocol):
    @property
    def is_frozen(self) -> bool: ...


Lockable = Project | Freezable


def lock_on(thing: Lockable) -> str:
    """Say why the thing cannot be changed, or nothing if it can."""
    if isinstance(thing, Project):
        return next(filter(None, map(lock_on, thing.crediting_periods.all())), "")
    if isinstance(thing, CreditingPeriod):
        message = _("%s has a submitted design. Start a revision of it to change this.") % thing
        return message if thing.is_frozen else ""
    return _("This period has been submitted, so it cannot be changed.") if thing.is_frozen else ""


def require_open(thing: Lockable) -> None:
    if reason := lock_on(thing):
        raise RefusedError("locked", reason)
