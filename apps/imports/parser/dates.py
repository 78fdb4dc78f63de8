"""Days and months as people write them. The names of months and weekdays are Babel's."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime
from functools import cache, lru_cache
from typing import NamedTuple

from apps.calculation.countries import LANGUAGES
from apps.calculation.language.dates import DAY, FIRST_YEAR, Span, year_problem
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError

from ..formats.sheets import Cell
from ..formats.styles import day_of
from .cells import text_of

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = ORDERS = "day-first", "month-first", "year-first"
BUDDHIST_OFFSET = 543
SERIAL_YEARS = 5  # how far from the period a bare number may lie, to be taken for a day
_TIME = re.compile(r"[ t,]+(?:at |às |เวลา ?)?\d{1,2}[:h]\d\d.*|\s\d\d?\.\d\d ?น\.?$")
_FILLERS = re.compile(
    r"[พค]\.?ศ\.?|วันที่|ที่|เดือน|ปี|(?<=\d)(?:st|nd|rd|th|º)\b|(?<=\d{4})m(?=\d)"
    r"|\b(?:de|of|ngày|năm|month|mês)\b"
)
_SPAN = re.compile(r"\s(?:-|to|a|até|đến)\s|–|—|~|ถึง|(?<=\d[./]\d{4})-(?=\d)")
_ZONE = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d[:.\d]*) ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)")


class Month(NamedTuple):
    """A month that a cell names, so that it cannot be the day."""

    number: int


def _pattern(name: str) -> str:
    escaped = re.escape(name).replace(r"\.", r"\.?").replace(r"\ ", r"\s*0?")
    return escaped + (r"(?!\d)" if name[-1].isdigit() else "(?![a-z])")


def _without_accents(name: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name))


@cache
def _names() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Return a pattern with a group for each month, and one for a weekday at the start."""
    from babel import Locale

    months = {number: {f"t {number}", f"th {number}"} for number in range(1, 13)}
    months[9].add("sept")
    weekdays: set[str] = set()
    for locale in map(Locale, LANGUAGES):
        for width in ("wide", "abbreviated"):
            weekdays.update(name.lower() for name in locale.days["format"][width].values())
            for number, name in locale.months["format"][width].items():
                months[number] |= {name.lower(), _without_accents(name.lower())}

    def either(names: set[str]) -> str:
        return "|".join(map(_pattern, sorted(names, key=lambda name: (-len(name), name))))

    groups = "|".join(f"({either(names)})" for names in months.values())
    return re.compile(f"(?<![a-z])(?:{groups})"), re.compile(f"^(?:{either(weekdays)})")


@lru_cache(maxsize=4000)
def _parts(text: str) -> tuple[int | Month | str, ...]:
    """Split a date into its numbers, its named month and any words that do not belong."""
    digits = "".join(str(unicodedata.decimal(char, char)) for char in text[:80].removeprefix("'"))
    cleaned = _TIME.sub("", unicodedata.normalize("NFC", digits).lower())
    if re.fullmatch(r"[12]\d{7}", cleaned):
        return int(cleaned[:4]), int(cleaned[4:6]), int(cleaned[6:])
    if any(map(str.isalpha, cleaned)):
        month_names, weekday = _names()
        cleaned = month_names.sub(lambda name: f" \0{name.lastindex} ", weekday.sub("", cleaned))
        cleaned = _FILLERS.sub(" ", cleaned)
    found = re.findall(r"(\0?)([0-9]{1,9})|([^\s0-9/,.'’\0_-]+)", cleaned)
    return tuple(word or (Month(int(n)) if is_month else int(n)) for is_month, n, word in found)


def _year(number: int, near: int) -> int:
    if number < 100:
        meanings = (1900 + number, 2000 + number, 2500 + number - BUDDHIST_OFFSET)
        return min(meanings, key=lambda year: abs(year - near))
    return number - BUDDHIST_OFFSET if number > 2400 else number


def _from_cell(day: date, near: int) -> tuple[int, int, int]:
    # Typed as 14/1/67 for the Buddhist year 2567, a day is stored by Excel as one of 1967.
    is_short = day.year < FIRST_YEAR and abs(_year(day.year % 100, near) - near) <= SERIAL_YEARS
    return _year(day.year % 100, near) if is_short else day.year, day.month, day.day


def read_date(cell: Cell, order: str, near: int) -> date:
    """Read a day. `near` is a year close by, which settles a two-digit year's century and era."""
    text = text_of(cell)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        cell = (
            day_of(int(text[:5])) if abs(day_of(int(text[:5])).year - near) <= SERIAL_YEARS else ""
        )
    match _from_cell(cell, near) if isinstance(cell, date) else _parts(text):
        case (int(year), int(month), int(day)) if year > 31 or (order == YEAR_FIRST and day < 32):
            pass
        case (int(month), int(day), int(year)) if order == MONTH_FIRST:
            pass
        case (int(day), int(month), int(year)) if order == DAY_FIRST:
            pass
        case (int(year), Month(month), int(day)) if year > 31:
            pass
        case (int(day), Month(month), int(year)) | (Month(month), int(day), int(year)):
            pass
        case _:
            raise BadValueError(_("“%s” is not a date.") % text[:40])
    return _checked(_year(year, near), month, day, text)


def _checked(year: int, month: int, day: int, text: str) -> date:
    try:
        found = date(year, month, day)
    except ValueError:
        raise BadValueError(_("There is no such day as %s.") % text[:40]) from None
    if message := year_problem(found):
        raise BadValueError(message)
    return found


def ends_of(text: str) -> list[str]:
    """Split a span such as "01/01/2024 - 31/01/2024". Any other text stays whole."""
    ends = _SPAN.split(text)
    return ends if len(ends) == 2 and len(_parts(ends[1])) == 3 else [text]


def read_month(cell: Cell, order: str, span: Span, year: int | None = None) -> str:
    """Return "2024-01", or "2024-01-31" for a cell that names a day. `year` is from its row."""
    text, near = text_of(cell), span.start.year
    if len(ends := ends_of(text)) == 2:
        return _month_of_span(ends, order, near, text)
    match () if isinstance(cell, date) else _parts(text):
        case (int(), 1) if isinstance(cell, float):
            raise BadValueError(_("%s may be January or October. Write it like 2024-10.") % text)
        case (Month(month),) | (int(month),) if month <= 12:
            year = year or _only_year(month, span, text)
        case (int(both),) if 100_000 < both < 300_000:
            year, month = divmod(both, 100)
        case (Month(month), int(year)) | (int(year), Month(month)):
            pass
        case (int(year), int(month)) if year > 12:
            pass
        case (int(month), int(year)):
            pass
        case _:
            try:
                return str(read_date(cell, order, near))
            except BadValueError:
                raise BadValueError(_("“%s” is not a month.") % text[:40]) from None
    assert year is not None
    return f"{_checked(_year(year, near), month, 1, text):%Y-%m}"


def _month_of_span(ends: list[str], order: str, near: int, text: str) -> str:
    last = read_date(ends[1], order, near)
    is_day_alone = re.fullmatch(r"\s*\d\d?\s*", ends[0])
    first = last.replace(day=1) if is_day_alone else read_date(ends[0], order, near)
    if not first <= last <= Span(first, first).whole_month.end + DAY:
        message = _("“%s” is not within one month. Write the month that it stands for.")
        raise BadValueError(message % text[:40])
    return f"{first:%Y-%m}"


def _only_year(month: int, span: Span, text: str) -> int:
    years = [part.start.year for part in span.months() if part.start.month == month]
    if len(years) > 1:
        raise BadValueError(_("The period has “%s” twice. Add the year.") % text[:40])
    return years[0] if years else span.start.year


def is_dated(cell: Cell, calendar: str, span: Span) -> bool:
    """Say if a cell names a day or, where that will do, a month."""
    for order in ORDERS:
        with suppress(BadValueError):
            if calendar == "month":
                return bool(read_month(cell, order, span, year=span.start.year))
            return bool(read_date(cell, order, span.start.year))
    return False


def depends_on_order(text: str) -> bool:
    match _parts(text):
        case (int(first), int(), int()):
            return first <= 31
    return False


def moment_of(cell: Cell) -> datetime | None:
    """Return the time in a cell that names its time zone."""
    if isinstance(cell, str) and (found := _ZONE.fullmatch(text_of(cell))):
        day, time, zone = found.groups()
        with suppress(ValueError):
            moment = datetime.fromisoformat(f"{day}T{time}{'Z' if zone.isalpha() else zone}")
            return None if year_problem(moment) else moment
    return None
