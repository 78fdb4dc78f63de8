"""Saves only what a person changed in a form, and never over what somebody else changed."""

from collections.abc import Collection, Mapping

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit import log
from apps.audit.models import Logged
from apps.common.digests import digest
from apps.common.errors import RefusedError
from apps.common.stale import Edit, StaleError, is_stale


def apply_edits(by: User, row: Logged, edits: Mapping[str, Edit], allowed: Collection[str]) -> None:
    """Save the edits, under the project's lock, unless one of them is stale."""
    for name in edits.keys() - set(allowed):
        raise RefusedError("unknown_field", _("This cannot be edited."), name)
    row.refresh_from_db()
    stored = {name: getattr(row, name) for name in edits}
    stale = [name for name, edit in edits.items() if is_stale(edit.seen, stored[name], edit.value)]
    if stale:
        message = _("Someone else changed this meanwhile, to “%s”. Save again to replace theirs.")
        # The form comes back with what the others wrote in the fields that its author left alone.
        others = {name: getattr(row, name) for name in allowed if name not in edits}
        others = {name: text for name, text in others.items() if isinstance(text, str)}
        shown = others | {name: stored[name] for name in stale}
        seen_now = others | {f"seen_{name}": digest(value) for name, value in shown.items()}
        raise StaleError({name: message % stored[name] for name in stale}, seen_now)
    for name, edit in edits.items():
        setattr(row, name, edit.value)
    log.save(by, row)
