"""Names for the months of a period."""

from collections.abc import Sequence

from .dates import DAY, MONTHS, Span, month_name
from .messages import gettext as _


def month_key(part: Span) -> str:
    """Return the key under which a month's reading is stored: 2008-01."""
    return f"{part.start:%Y-%m}"


def months_in_words(parts: Sequence[Span]) -> str:
    """Name months briefly, a run by its ends: "March 2008, May to July 2008"."""
    runs: list[list[Span]] = []
    for part in parts:
        if not runs or runs[-1][-1].end + DAY != part.start:
            runs.append([])
        runs[-1].append(part)
    return ", ".join(map(_run_in_words, runs))


def _run_in_words(run: list[Span]) -> str:
    first, last = run[0].start, run[-1].start
    if len(run) == 1:
        return month_name(first)
    start = _(MONTHS[first.month - 1]) if first.year == last.year else month_name(first)
    wording = _("%(first)s and %(last)s") if len(run) == 2 else _("%(first)s to %(last)s")
    return wording % {"first": start, "last": month_name(last)}
