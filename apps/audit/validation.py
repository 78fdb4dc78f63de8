"""The checks that every logged row passes on its way in, whoever made it."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from apps.calculation.language.dates import year_problem
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.text import clean_text
from apps.common.errors import RefusedError

from .models import Logged


def validate(row: Logged, stored: Logged | None) -> None:
    """Refuse a new value that its field cannot hold. What is stored already is left alone."""
    for field in row._meta.concrete_fields:
        value = getattr(row, field.attname)
        is_new = stored is None or value != getattr(stored, field.attname)
        is_plain = isinstance(value, str | int | float | date) and not isinstance(
            field, models.JSONField
        )
        if is_new and is_plain and not field.is_relation and field.name not in row.logged_by_digest:
            try:
                is_blank = isinstance(value, str) and not clean_text(value)
                cleaned = field.clean("" if is_blank else value, row)
                if isinstance(value, float | bool) and type(cleaned) is not type(value):
                    raise BadValueError(_("This is the wrong kind of value."))
                if type(value) is date and (problem := year_problem(value)):
                    raise BadValueError(problem)
            except BadValueError as error:
                raise RefusedError("invalid", str(error), field.name) from None
            except ValidationError as error:
                raise ValidationError({field.name: error}) from None
    row.require_valid()
