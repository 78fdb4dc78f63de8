from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC

from django.utils import translation

from apps.calculation.language.numbers import NumberFormat, active_format, using_format

from .templatetags.moments import showing_zone


@contextmanager
def report_style() -> Iterator[None]:
    """Write in English and as 1,234.5, since the record must read the same for everyone."""
    with translation.override("en"), using_format(NumberFormat.POINT), showing_zone(UTC):
        yield


def is_report_style() -> bool:
    language = translation.get_language() or "en"
    return active_format.get() is NumberFormat.POINT and language.startswith("en")
