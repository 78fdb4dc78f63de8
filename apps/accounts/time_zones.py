"""The time zones that people can choose."""

from datetime import UTC, tzinfo
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from babel.core import get_global


@cache
def names() -> tuple[str, ...]:
    lines = (files("tzdata") / "zoneinfo" / "zone.tab").read_text("utf-8").splitlines()
    return ("UTC", *sorted(line.split("\t")[2] for line in lines if not line.startswith("#")))


def choices() -> list[tuple[str, str]]:
    return [(name, name.replace("_", " ")) for name in names()]


def present_name(name: str) -> str:
    """Return a zone's name in our list, or nothing. Some browsers still say Asia/Saigon."""
    if name in names():
        return name
    aliases = get_global("zone_aliases")
    wanted = aliases.get(name, name)
    return next((ours for ours in names() if aliases.get(ours, ours) == wanted), "")


def zone(name: str) -> tzinfo:
    try:
        return ZoneInfo(name) if name else UTC
    except (KeyError, ValueError):
        return UTC
