"""Notices that what a form showed has changed since.

A form carries `seen`, the digest of what it showed. The service compares that with what is stored,
while it holds the project's lock.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models

from .digests import digest
from .errors import RefusedError


class Edit(NamedTuple):
    seen: str
    value: object


class StaleError(ValidationError):
    def __init__(self, messages: Mapping[str, str], seen_now: Mapping[str, str]) -> None:
        super().__init__({name: RefusedError("stale", text) for name, text in messages.items()})
        self.code, self.seen_now = "stale", seen_now  # for the form, so that saving again works


def is_stale(seen: str | None, stored: object, *wanted: object) -> bool:
    """Say if `stored` is neither what was seen nor what is wanted anyway. None waives the check."""
    return seen is not None and digest(stored) not in (seen, *map(digest, wanted))


def require_fresh(
    seen: str | None, stored: object, *wanted: object, message: str, may_retry: bool = True
) -> None:
    if is_stale(seen, stored, *wanted):
        raise StaleError({NON_FIELD_ERRORS: message}, {"seen": digest(stored)} if may_retry else {})


def _seen_field(shown: object) -> forms.CharField:
    return forms.CharField(widget=forms.HiddenInput, initial=digest(shown), required=False)


class SeenForm(forms.Form):
    """A form about one thing, which it `shows`."""

    def __init__(self, data: Any, *, shows: object) -> None:
        super().__init__(data)
        self.fields["seen"] = _seen_field(shows)


M = TypeVar("M", bound=models.Model)


class EditForm(forms.ModelForm[M]):
    """A form about a row, each of whose fields is judged by itself."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._edited = list(self.fields)
        for name in self._edited:
            self.fields[f"seen_{name}"] = _seen_field(self.initial.get(name))

    @property
    def values(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self._edited}

    @property
    def edits(self) -> dict[str, Edit]:
        data = self.cleaned_data
        posted = {name: Edit(data[f"seen_{name}"], data[name]) for name in self._edited}
        return {name: edit for name, edit in posted.items() if digest(edit.value) != edit.seen}
