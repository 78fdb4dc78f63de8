"""A project's values by owner. Those of frozen periods are read only if something asks."""

from collections.abc import Collection, Iterator, Mapping

from django.db.models import Q, QuerySet

from apps.calculation.language.entries import Address, Entry

from .models import Owner, Value


class StoredEntries(dict[Owner, dict[Address, Entry]]):
    def __init__(self, values: QuerySet[Value], later: Collection[int]) -> None:
        """`later` names the periods that can wait."""
        self._values, self._later = values, set(later)
        self._read(~Q(period__in=self._later))

    def _read(self, which: Q) -> None:
        for value in self._values.filter(which):
            self.setdefault(value.owner, {})[value.address] = value.entry

    def __missing__(self, owner: Owner) -> dict[Address, Entry]:
        if owner.period_id in self._later:
            self._read(Q(period__in=self._later))
            self._later = set()
        return self.setdefault(owner, {})


class EntriesOf(Mapping[Address, Entry]):
    """One owner's, without asking for them yet."""

    def __init__(self, stored: StoredEntries, owner: Owner) -> None:
        self._stored, self._owner = stored, owner

    def __getitem__(self, address: Address) -> Entry:
        return self._stored[self._owner][address]

    def __iter__(self) -> Iterator[Address]:
        return iter(self._stored[self._owner])

    def __len__(self) -> int:
        return len(self._stored[self._owner])
