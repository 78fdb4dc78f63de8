"""How a file writes numbers and dates: decided once, from its own evidence, or else asked."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from apps.calculation.language import numbers
from apps.calculation.language.dates import MONTHS, day_name, year_problem
from apps.calculation.language.messages import gettext as _

from ..formats.sheets import Broken, Cell, Percent

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
BUDDHIST_OFFSET = 543
_THAI_MONTHS = (
    "มค มกราคม",
    "กพ กุมภาพันธ์",
    "มีค มีนาคม",
    "เมย เมษายน",
    "พค พฤษภาคม",
    "มิย มิถุนายน",
    "กค กรกฎาคม",
    "สค สิงหาคม",
    "กย กันยายน",
    "ตค ตุลาคม",
    "พย พฤศจิกายน",
    "ธค ธันวาคม",
)
_MONTH_NUMBERS = {
    word: number
    for number, (english, thai) in enumerate(zip(MONTHS, _THAI_MONTHS, strict=True), 1)
    for word in (english.lower(), english[:3].lower(), english[:4].lower(), *thai.split())
}
_TIME = re.compile(r"[ T]+\d{1,2}:\d\d.*")
_FORMULA_GUARD = re.compile(r"""^'(?='*[=+\-@])""")


class Question(NamedTuple):
    key: str
    text: str
    options: dict[str, str]


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        if cell.startswith('="') and cell.endswith('"'):
            cell = cell[2:-1]
        return _FORMULA_GUARD.sub("", cell.replace("\u200b", "").replace("\ufeff", "").strip())
    if isinstance(cell, Broken):
        if cell.shown:
            raise numbers.BadValueError(_("This cell holds the error %s.") % cell.shown)
        raise numbers.BadValueError(
            _("This formula has no stored result. Open the file, and save it again.")
        )
    if isinstance(cell, Percent):
        return f"{numbers.plain(_decimal(cell.fraction).scaleb(2))}%"
    if isinstance(cell, int | float):
        return numbers.plain(_decimal(cell))
    return str(cell).removesuffix(" 00:00:00")


def shown(cell: Cell) -> str:
    try:
        return text_of(cell)
    except numbers.BadValueError:
        return cell.shown if isinstance(cell, Broken) else str(cell)


def _decimal(number: float) -> Decimal:
    """Return the 15 digits that a spreadsheet shows, without the noise of binary fractions."""
    text = f"{number:.15g}"
    return numbers.read_plain(text)[0] if "e" in text or "n" in text else Decimal(text)


def read_number(cell: Cell, number_format: numbers.NumberFormat) -> tuple[Decimal, str]:
    """Return a cell's number, and the unit that the cell itself gives, if any."""
    if isinstance(cell, int | float):
        return _decimal(cell), ""
    if isinstance(cell, Percent):
        return _decimal(cell.fraction).scaleb(2), "%"
    if isinstance(cell, date):
        raise numbers.BadValueError(
            _("This is a date, %s, where a number belongs.") % text_of(cell)
        )
    text = text_of(cell).removeprefix("'")
    if _is_simple(text, number_format):
        return Decimal(text.replace(",", ".")), ""
    try:
        return numbers.read_typed(text, number_format)
    except numbers.OtherFormatError:
        message = _(
            "“%(text)s” does not fit the rest of the file, whose numbers are like %(like)s."
        )
        raise numbers.BadValueError(
            message % {"text": text, "like": number_format.example}
        ) from None


def _is_simple(text: str, number_format: numbers.NumberFormat) -> bool:
    digits = text.replace(number_format.decimal_mark, "", 1)
    return len(text) < 15 and text.isascii() and digits.isdigit()


def decide_number_format(cells: Iterable[Cell], separator: str) -> numbers.NumberFormat | Question:
    votes: Counter[numbers.NumberFormat] = Counter()
    doubtful = []
    for text in sorted(c for c in cells if isinstance(c, str) and ("," in c or "." in c)):
        meanings = {}
        for style in numbers.NumberFormat:
            with suppress(numbers.BadValueError):
                meanings[style] = read_number(text, style)[0]
        if len(meanings) == 1:
            votes.update(meanings.keys())
        elif len(set(meanings.values())) == 2:
            doubtful.append((text, meanings))
        if votes.total() > 500:
            break
    if votes:
        return votes.most_common(1)[0][0]
    # Where commas separate the cells, 1.234 comes from a place that writes decimal points.
    if not doubtful or (separator == "," and not any("," in text for text, _r in doubtful)):
        return numbers.NumberFormat.POINT
    text, meanings = doubtful[0]
    options = {
        style.value: _("It is %(number)s, as in %(example)s")
        % {"number": _spelled(meanings[style]), "example": style.example}
        for style in numbers.NumberFormat
    }
    return Question("numbers", _("What does “%s” mean in this file?") % text, options)


def _spelled(number: Decimal) -> str:
    return str(int(number)) if number == int(number) else _("a little over %d") % int(number)


def _date_parts(text: str) -> list[int | str]:
    digits = "".join(str(unicodedata.decimal(char, char)) for char in text.removeprefix("'"))
    cleaned = re.sub(r"พ\.?ศ\.?|(?<=\d)(st|nd|rd|th)\b", "", _TIME.sub("", digits).lower())
    if re.fullmatch(r"[12]\d{7}", cleaned):
        return [int(cleaned[:4]), int(cleaned[4:6]), int(cleaned[6:])]
    words = re.findall(r"[0-9]{1,9}|[^\s0-9/,-]*[^\s0-9/,.-][^\s0-9/,-]*", cleaned)
    return [int(word) if word.isdecimal() else word.replace(".", "") for word in words]


def _year(number: int, near: int) -> int:
    if number < 100:
        meanings = (1900 + number, 2000 + number, 2500 + number - BUDDHIST_OFFSET)
        return min(meanings, key=lambda year: abs(year - near))
    return number - BUDDHIST_OFFSET if number > 2400 else number


def read_date(cell: Cell, order: str, near: int, *, month_will_do: bool = False) -> date:
    """Read a date. `near` is a year close by, which settles a two-digit year's century and era."""
    parts: list[int | str] = (
        [cell.year, cell.month, cell.day] if isinstance(cell, date) else _date_parts(text_of(cell))
    )
    if month_will_do and len(parts) == 2:
        is_year_first = isinstance(parts[0], int) and parts[0] > 31
        parts = [*parts, 1] if is_year_first else _with_day(parts, order)
    match parts:
        case [int(year), int(month), int(day)] if year > 31:
            pass
        case [int(day), int(month), int(year)] if order == DAY_FIRST:
            pass
        case [int(month), int(day), int(year)]:
            pass
        case [int(year), str(name), int(day)] if year > 31 and name in _MONTH_NUMBERS:
            month = _MONTH_NUMBERS[name]
        case [int(day), str(name), int(year)] | [str(name), int(day), int(year)] if (
            name in _MONTH_NUMBERS
        ):
            month = _MONTH_NUMBERS[name]
        case _:
            raise numbers.BadValueError(_("“%s” is not a date.") % text_of(cell)[:40])
    try:
        found = date(_year(year, near), month, day)
    except ValueError:
        raise numbers.BadValueError(_("There is no such day as %s.") % text_of(cell)) from None
    if message := year_problem(found):
        raise numbers.BadValueError(message)
    return found


def _with_day(parts: list[int | str], order: str) -> list[int | str]:
    month, year = parts
    return [1, month, year] if order == DAY_FIRST else [month, 1, year]


def decide_date_order(cells: Iterable[Cell], near: int) -> str | Question:
    votes: Counter[str] = Counter()
    doubtful = []
    for text in sorted(cell for cell in cells if isinstance(cell, str)):
        meanings = {}
        for order in (DAY_FIRST, MONTH_FIRST):
            with suppress(numbers.BadValueError):
                meanings[order] = read_date(text, order, near)
        if len(meanings) == 1:
            votes.update(meanings.keys())
        elif len(set(meanings.values())) == 2:
            doubtful.append((text, meanings))
    if len(votes) == 1:
        return next(iter(votes))
    if not doubtful:
        return votes.most_common(1)[0][0] if votes else DAY_FIRST
    text, meanings = doubtful[0]
    options = {order: day_name(day) for order, day in meanings.items()}
    return Question("dates", _("Which day is “%s” in this file?") % text, options)
