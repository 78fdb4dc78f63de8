"""What a cell's format says about its number: a percentage, a date, a unit or thousands."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from apps.calculation.language.units import is_unit

from .sheets import Cell, Formatted, Percent

# Excel's built-in formats have a number and no code. From 59 on they are Thai Excel's.
_PERCENTAGES = {9, 10, 67, 68}
_DATES = {*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59), *range(71, 82)}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
LAST_SERIAL = 2_958_465  # 31 December 9999


class Style(NamedTuple):
    is_percentage: bool = False
    is_date: bool = False
    unit: str = ""
    thousands: int = 0
    is_struck: bool = False
    is_negated: bool = False  # shown with a minus or in brackets, whatever its sign

    def cell(self, number: float, *, is_1904: bool = False) -> Cell:
        number = -abs(number) if self.is_negated else number
        if self.is_percentage:
            return Percent(number)
        if self.is_date and 1 <= number <= LAST_SERIAL - 1462:
            return day_of(number + 1462 * is_1904)
        if self.unit or self.thousands:
            return Formatted(number, self.unit, self.thousands)
        return number


def day_of(serial: float) -> date:
    """Return the day that a spreadsheet keeps as this number."""
    return date(1899, 12, 30) + timedelta(days=int(serial))


def style_of(code: str | None, built_in: int = 0, *, is_struck: bool = False) -> Style:
    if code is None:
        return Style(built_in in _PERCENTAGES, built_in in _DATES, is_struck=is_struck)
    # Only the first section counts: the others are for negative numbers, zero and text.
    section = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', code[:255])[0]
    bare = _LITERAL.sub("", section).replace("General", "0")
    literal = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(section)).strip()
    commas = re.search(r"[0#?](,+)(?![,0#?])", bare)
    return Style(
        is_percentage="%" in bare,
        is_date=bool(re.search("[dmyhsวดป]", bare, re.IGNORECASE)),
        unit=literal if is_unit(literal) else "",
        thousands=len(commas[1]) if commas else 0,
        is_struck=is_struck,
        is_negated=bool(re.fullmatch(r"\\?(-[#0,.]+|\([#0,.]+\\?\))", section)),
    )
