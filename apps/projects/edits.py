"""Saves only what a person changed in a form, and never over what somebody else changed."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit import log
from apps.audit.models import Logged
from apps.common.digests import digest

M = TypeVar("M", bound=models.Model)


class Edit(NamedTuple):
    seen: str  # digest of the value that the form showed
    value: object


class ConflictError(ValidationError):
    def __init__(self, theirs: Mapping[str, object]) -> None:
        message = _("Someone else changed this meanwhile, to “%s”. Save again to replace theirs.")
        super().__init__({name: message % value for name, value in theirs.items()})
        self.theirs = theirs


def apply_edits(by: User, instance: Logged, edits: Mapping[str, Edit]) -> None:
    """Call under the project's lock."""
    instance.refresh_from_db()
    stored = {name: getattr(instance, name) for name in edits}
    theirs = {
        name: stored[name]
        for name, edit in edits.items()
        if digest(stored[name]) not in (edit.seen, digest(edit.value))
    }
    if theirs:
        raise ConflictError(theirs)
    for name, edit in edits.items():
        setattr(instance, name, edit.value)
    log.save(by, instance)


class EditForm(forms.ModelForm[M]):
    """Remembers in hidden fields what each value was when the form was opened."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._edited = list(self.fields)
        for name in self._edited:
            seen = digest(self.initial.get(name))
            self.fields[f"seen_{name}"] = forms.CharField(
                widget=forms.HiddenInput, initial=seen, required=False
            )

    @property
    def values(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self._edited}

    @property
    def edits(self) -> dict[str, Edit]:
        data = self.cleaned_data
        posted = {name: Edit(data[f"seen_{name}"], data[name]) for name in self._edited}
        return {name: edit for name, edit in posted.items() if digest(edit.value) != edit.seen}

    def add_error(self, field: str | None, error: Any) -> None:
        if isinstance(error, ConflictError):
            shown = {f"seen_{name}": digest(value) for name, value in error.theirs.items()}
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data.update(shown)
        super().add_error(field, error)
