from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.calculation.inputs import Address, Entry
from apps.projects.access import acting
from apps.projects.models import Member

from ..book import Owner
from ..entry.merging import Merge, merge
from ..entry.sheets import Sheet
from ..models import Value


def frozen_error() -> ValidationError:
    return ValidationError(_("This period has been submitted, so it cannot be changed."))


def save_sheet(*, by: Member, sheet: Sheet, data: QueryDict) -> Merge:
    """Stores each field that is good and not in conflict. The result names the others."""
    with acting(by, sheet.permission):
        sheet = sheet.reopened()
        if sheet.is_frozen:
            raise frozen_error()
        merged = merge(data, sheet.parameters, sheet.stored)
        for owner in dict.fromkeys(sheet.owner(address.key) for address in merged.writes):
            writes = {
                at: each for at, each in merged.writes.items() if sheet.owner(at.key) == owner
            }
            store(by=by, owner=owner, entries=writes)
        for row in merged.removed:
            owner = sheet.owner(row.key)
            Value.objects.filter(**owner._asdict(), key=row.key, row=row.row).delete()
        return merged


def store(*, by: Member, owner: Owner, entries: Mapping[Address, Entry]) -> None:
    """Call inside `acting`."""
    existing = {value.address: value for value in Value.objects.filter(**owner._asdict())}
    new = []
    for address, entry in entries.items():
        value = existing.get(address) or Value(
            project_id=by.project_id, **owner._asdict(), **address._asdict()
        )
        value.entry, value.changed_by = entry, by.user
        if value.pk:
            value.save()
        else:
            new.append(value)
    Value.objects.bulk_create(new)
