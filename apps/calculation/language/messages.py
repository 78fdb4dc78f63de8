"""Marks text for translation without importing Django, which installs its translator here."""

from collections.abc import Callable

_translate: Callable[[str], str] = str


def install(translator: Callable[[str], str]) -> None:
    global _translate
    _translate = translator


def gettext(message: str) -> str:
    return _translate(message) if message else ""


def gettext_noop(message: str) -> str:
    """Mark text in a declaration. Whoever shows the text translates it."""
    return message
