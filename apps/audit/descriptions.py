"""Log entries in words."""

import json
from typing import NamedTuple

from django.apps import apps
from django.utils.translation import gettext as _

from .models import LogEntry


class Change(NamedTuple):
    field: str
    before: str
    after: str


class Described(NamedTuple):
    entry: LogEntry
    verb: str
    changes: list[Change]


def describe(entry: LogEntry) -> Described:
    model = apps.get_model(entry.subject.partition(":")[0])
    before = model.readable(json.loads(entry.before or "{}"))
    after = model.readable(json.loads(entry.after or "{}"))
    changes = (Change(name, before.get(name, ""), after.get(name, "")) for name in after | before)
    verb = _("Changed") if entry.before else _("Added")
    verb = verb if entry.after else _("Removed")
    return Described(entry, verb, [change for change in changes if change.before != change.after])
