"""The rules for users' text, wherever it comes from."""

import re
import unicodedata

from .messages import gettext as _
from .numbers import BadValueError

MAX_NAME = 200
MAX_TEXT = 5000

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


def clean_text(text: str, *, one_line: bool = False) -> str:
    text = " ".join(text.split()) if one_line else "\n".join(text.strip().splitlines())
    limit = MAX_NAME if one_line else MAX_TEXT
    if len(text) > limit:
        message = _("This text has %(length)d characters; the limit is %(limit)d.")
        raise BadValueError(message % {"length": len(text), "limit": limit})
    if found := _UNPRINTABLE.search(text):
        message = _("Character %(position)d of this text cannot be printed.")
        raise BadValueError(message % {"position": found.end()})
    return text if one_line or is_visible(text) else ""


def is_visible(text: str) -> bool:
    return any(not char.isspace() and unicodedata.category(char) != "Cf" for char in text)


def typed_text(text: str, *, one_line: bool = False) -> str:
    """Clean what was typed in a form. Names are matched, so they lose their zero-width spaces."""
    if one_line:
        text = text.replace("\u200b", "").replace("\ufeff", "") if is_visible(text) else ""
    return clean_text(text, one_line=one_line)


def is_printable(text: str) -> bool:
    """Say if `clean_text` lets it in. Unlike with `str.isprintable`, a zero-width space is fine."""
    return not _UNPRINTABLE.search(text)


def clean_name(text: str) -> str:
    return clean_text(text, one_line=True)


def for_terminal(text: str) -> str:
    """Make a text that quotes a user's file unable to steer a terminal."""
    return "".join(char if char.isprintable() or char == "\xa0" else "?" for char in text)
