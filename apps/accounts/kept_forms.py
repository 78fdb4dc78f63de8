"""Keeps a form that was posted after its sign-in ended, so that its author can send it again."""

import secrets
from typing import TypedDict

from django.core import signing
from django.http import HttpRequest

from .models import User

AUTHOR_FIELD = "form-author"
RESENT_FIELD = "form-resent"
MAX_KEPT = 5

_SESSION_KEY = "kept_forms"
_NOT_KEPT = ("csrfmiddlewaretoken", RESENT_FIELD)


class KeptForm(TypedDict):
    id: str
    author: str
    path: str
    fields: list[tuple[str, str]]
    had_files: bool


def author_token(user: User) -> str:
    """Sign that we gave the form to this user, which a forged request cannot show."""
    return signing.Signer(salt=AUTHOR_FIELD).sign(str(user.pk))


def keep(request: HttpRequest) -> bool:
    try:
        author = signing.Signer(salt=AUTHOR_FIELD).unsign(request.POST.get(AUTHOR_FIELD, ""))
    except signing.BadSignature:
        return False
    typed = ((name, value) for name, values in request.POST.lists() for value in values)
    form = KeptForm(
        id=secrets.token_hex(8),
        author=author,
        path=request.get_full_path(),
        fields=[(name, value) for name, value in typed if name not in _NOT_KEPT],
        had_files=bool(request.FILES),
    )
    request.session[_SESSION_KEY] = [*request.session.get(_SESSION_KEY, []), form][-MAX_KEPT:]
    return True


def kept_for(request: HttpRequest) -> list[KeptForm]:
    forms: list[KeptForm] = request.session.get(_SESSION_KEY, [])
    return [form for form in forms if form["author"] == str(request.user.pk)]


def forget_resent(request: HttpRequest) -> None:
    if _SESSION_KEY in request.session and (resent := request.POST.get(RESENT_FIELD)):
        forms = request.session[_SESSION_KEY]
        request.session[_SESSION_KEY] = [form for form in forms if form["id"] != resent]
