"""How a service says no. The code is for programs, the message for people."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.calculation.language.numbers import BadValueError

E = TypeVar("E", bound=Enum)


class RefusedError(ValidationError):
    def __init__(self, code: str, message: str, field: str = "") -> None:
        error = ValidationError(message, code=code)
        super().__init__({field: error} if field else error)
        self.code = code


def member_of(choices: type[E], value: object, field: str) -> E:
    """Return the choice that a caller named, or refuse a value that is none."""
    try:
        return choices(value)
    except ValueError:
        message = _("Must be one of: %s.") % ", ".join(choice.value for choice in choices)
        raise RefusedError("invalid_choice", message, field) from None


@contextmanager
def refusing_bad_values(field: str) -> Iterator[None]:
    try:
        yield
    except BadValueError as error:
        raise RefusedError("invalid", str(error), field) from None
