from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.calculation.language.entries import Address
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedParameter
from apps.common.uploads import UploadField

from .models import Evidence


def _places(parameters: Iterable[StatedParameter]) -> Iterator[tuple[str, str]]:
    for parameter in parameters:
        yield parameter.value.address, parameter.value.label
        yield from ((row.address, f"{parameter.value.label}: {row.name}") for row in parameter.rows)


class AttachForm(forms.Form):
    uploads = UploadField(label=_("New files"), required=False, several=True)
    existing = forms.ModelChoiceField[Evidence](
        None, label=_("Or a file that is here already"), required=False
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["existing"].queryset = Evidence.objects.all()  # type: ignore[attr-defined]


class AttachToSeveralForm(AttachForm):
    def __init__(self, *args: Any, statement: Statement, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sections = groupby(statement.relevant, lambda stated: stated.section)
        self.fields["addresses"] = forms.TypedMultipleChoiceField(
            choices=[(name, list(_places(parameters))) for name, parameters in sections],
            coerce=Address.parse,
            error_messages={"required": _("Tick the values that the file supports.")},
        )
