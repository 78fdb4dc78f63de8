"""Moments in the reader's time zone.

Django's active time zone stays UTC, so that no rule about "today" depends on who asks.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, timedelta, tzinfo

from django import template
from django.utils import dateformat

register = template.Library()
_shown_zone = ContextVar[tzinfo]("shown_zone", default=UTC)


@contextmanager
def showing_zone(zone: tzinfo) -> Iterator[None]:
    token = _shown_zone.set(zone)
    try:
        yield
    finally:
        _shown_zone.reset(token)


def in_shown_zone(value: datetime) -> datetime:
    return value.astimezone(_shown_zone.get())


@register.filter
def moment(value: datetime) -> str:
    local = in_shown_zone(value)
    return f"{dateformat.format(local, 'j M Y, H:i')}\u00a0{_offset(local)}"


def _offset(local: datetime) -> str:
    """Name a zone as UTC+7, since an abbreviation such as PST has several meanings."""
    ahead = (local.utcoffset() or timedelta()) // timedelta(minutes=1)
    hours, minutes = divmod(abs(ahead), 60)
    offset = f"{'+' if ahead > 0 else '−'}{hours}:{minutes:02}".removesuffix(":00")
    return f"UTC{offset}" if ahead else "UTC"
