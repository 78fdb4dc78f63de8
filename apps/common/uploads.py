from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

MAX_UPLOAD_MB = 100
MAX_UPLOAD = MAX_UPLOAD_MB * 2**20
_ROOM_FOR_FIELDS = 2**20


def too_large(limit: int = MAX_UPLOAD_MB) -> str:
    return _("That is more than %d MB, the most that this upload can take.") % limit


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class UploadField(forms.FileField):
    def __init__(
        self,
        *,
        several: bool = False,
        accept: str = "",
        max_mb: int = MAX_UPLOAD_MB,
        **options: Any,
    ) -> None:
        self.several, self.max_mb = several, max_mb
        attrs = {
            "data-max-bytes": max_mb * 2**20,
            "data-too-large": lazy(too_large, str)(max_mb),
            "accept": accept or False,
        }
        options.setdefault("help_text", _("Up to %(limit)s MB.") % {"limit": max_mb})
        super().__init__(widget=(_SeveralFiles if several else forms.FileInput)(attrs), **options)

    def clean(self, data: Any, initial: Any = None) -> Any:
        files = (data or []) if self.several else [data]
        if sum(file.size for file in files if file) > self.max_mb * 2**20:
            raise ValidationError(too_large(self.max_mb))
        cleaned = [forms.FileField.clean(self, file) for file in files]
        return cleaned if self.several else cleaned[0]


def refuse_large_uploads(
    get_response: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    """Refuse a request by its announced length, before any of it is parsed."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length[:20]) > MAX_UPLOAD + _ROOM_FOR_FIELDS:
            status = HTTPStatus.REQUEST_ENTITY_TOO_LARGE
            return render(request, "413.html", {"message": too_large()}, status=status)
        return get_response(request)

    return middleware
