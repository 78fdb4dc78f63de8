"""Decides what edits to monthly readings change. Each month of each amount is judged alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.calculation.language.entries import BLANK, Address, Entries, Entry, Month, row_ids
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.parameters import Parameter
from apps.calculation.records.monthly import require_valid_months


class Place(NamedTuple):
    address: Address
    month: str

    def __str__(self) -> str:
        return f"{self.address}:{self.month}"


class MonthEdit(NamedTuple):
    seen: Month | None  # what was stored when its author looked
    month: Month | None  # None clears it


@dataclass
class MonthsMerge:
    writes: dict[Address, Entry] = field(default_factory=dict)
    errors: dict[Place, str] = field(default_factory=dict)
    conflicts: set[Place] = field(default_factory=set)

    @property
    def is_clean(self) -> bool:
        return not (self.errors or self.conflicts)


def require_valid(parameter: Parameter, place: Place, month: Month | None) -> None:
    require_valid_months(parameter, [month] if month else [])
    if month is None:
        return
    if month.month != place.month:
        raise BadValueError(_("This reading is for another month."))
    if month.gap_reason and month.reading is None:
        raise BadValueError(_("State a conservative value for this gap."))


def merge_months(edits: Mapping[Place, MonthEdit], stored: Entries) -> MonthsMerge:
    merged = MonthsMerge()
    for place, (seen, mine) in edits.items():
        address = place.address
        entry = merged.writes.get(address, stored.get(address, BLANK))
        months = {month.month: month for month in entry.months}
        theirs = months.pop(place.month, None)
        if mine in (seen, theirs):
            continue
        if address.row and address.row not in row_ids(stored, address.key):
            merged.errors[place] = _("Someone removed this row meanwhile.")
        elif theirs != seen:
            merged.conflicts.add(place)
        else:
            months |= {place.month: mine} if mine else {}
            in_order = tuple(months[key] for key in sorted(months))
            merged.writes[address] = replace(entry, months=in_order)
    return merged
