"""Reading and writing numbers the way people do."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import MAX_PREC, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from enum import StrEnum

from .messages import gettext as _

# Stated here so that a recomputation agrees to the last digit, whatever the caller's context.
ARITHMETIC = Context(prec=34, rounding=ROUND_HALF_EVEN)
EXACT = Context(prec=MAX_PREC, rounding=ROUND_HALF_UP)

MAX_DIGITS = 34
MAX_MAGNITUDE = 15
MAX_LENGTH = 80
LONGEST_TYPED = 15  # significant digits; a spreadsheet holds no more


class NumberFormat(StrEnum):
    POINT = "point"
    COMMA = "comma"

    @property
    def decimal_mark(self) -> str:
        return "." if self is NumberFormat.POINT else ","

    @property
    def other(self) -> "NumberFormat":
        return NumberFormat.COMMA if self is NumberFormat.POINT else NumberFormat.POINT

    @property
    def example(self) -> str:
        return f"1{self.other.decimal_mark}234{self.decimal_mark}5"


active_format = ContextVar("number_format", default=NumberFormat.POINT)


@contextmanager
def using_format(number_format: NumberFormat) -> Iterator[None]:
    token = active_format.set(number_format)
    try:
        yield
    finally:
        active_format.reset(token)


class BadValueError(ValueError):
    """A value that cannot be accepted. The message gives the cause; the caller adds the place."""


class OtherFormatError(BadValueError):
    """The text is a number only in the format that the user did not choose."""

    def __init__(self, message: str, meant: Decimal) -> None:
        super().__init__(message)
        self.meant = meant

    @property
    def with_remedy(self) -> str:
        """The message for a box that has no tick to confirm the number with."""
        return f"{self} " + _("If you mean %s, type that.") % show(self.meant)


_EXPONENT = r"(?P<exponent>[eE][+-]?[0-9]{1,3})?"
_LEADING_NUMBER = re.compile(rf"(?P<sign>[+-]?) ?(?P<body>[0-9.,][0-9.,' ]*){_EXPONENT}")
_PLAIN_NUMBER = re.compile(rf"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}")
_NOTHING = ("-", "\u2014", "nil", "n/a", "na", "none")
_LOOKALIKES = str.maketrans("\u2212\u2013\u2019\uff0c\uff0e\uff05", "--',.%")


def read_typed(text: str, number_format: NumberFormat) -> tuple[Decimal, str]:
    """Return the number that a person typed, and whatever follows it (a unit, or nothing)."""
    match = _LEADING_NUMBER.match(tidied := _tidy(text))
    if match and not re.match(r"[0-9.,+*-]", rest := tidied[match.end() :].strip()):
        for candidate in (number_format, number_format.other):
            digits = _ungroup(match["body"].strip(), candidate)
            if digits is None:
                continue
            number = _bounded(match["sign"] + digits + (match["exponent"] or ""))
            if candidate is number_format:
                return number, rest
            message = _("“%(text)s” does not fit your number format, %(example)s.")
            values = {"text": text, "example": number_format.example}
            raise OtherFormatError(message % values, meant=number)
    message = _("“%(text)s” is not a number. Write it like %(example)s.")
    if tidied.lower() in _NOTHING:
        message = _("“%(text)s” is not a number. Type 0 for none, or leave it empty if unknown.")
    raise BadValueError(message % {"text": text, "example": number_format.example})


def read_plain(text: str) -> tuple[Decimal, str]:
    """Read a number and its unit as a project file has them: a decimal point, no grouping."""
    match = _PLAIN_NUMBER.match(tidied := _tidy(text))
    if not match or re.match(r"[0-9.,'+-]", rest := tidied[match.end() :].strip()):
        message = _("“%(text)s” is not a number with a decimal point and no grouping, like 1234.5.")
        raise BadValueError(message % {"text": text})
    return _bounded(match[0]), rest


def _tidy(text: str) -> str:
    if len(text) > MAX_LENGTH:
        message = _("A number and its unit take at most %(limit)d characters.")
        raise BadValueError(message % {"limit": MAX_LENGTH})
    # Not NFKC, which would turn 10² into 102.
    visible = (char for char in text if unicodedata.category(char) != "Cf")
    digits = "".join(str(unicodedata.decimal(char, char)) for char in visible)
    return " ".join(digits.translate(_LOOKALIKES).split())


def _ungroup(body: str, number_format: NumberFormat) -> str | None:
    whole, _mark, fraction = body.partition(number_format.decimal_mark)
    group = rf"(?P<group>[{number_format.other.decimal_mark} '])"
    in_threes = rf"[1-9][0-9]{{0,2}}{group}[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    in_lakhs = rf"[1-9][0-9]?{group}(?:[0-9]{{2}}(?P=group))+[0-9]{{3}}"
    if not any(re.fullmatch(pattern, whole) for pattern in ("[0-9]*", in_threes, in_lakhs)):
        return None
    if not re.fullmatch(r"[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}", fraction) or not (whole or fraction):
        return None
    return re.sub(r"[^0-9]", "", whole) + "." + fraction.replace(" ", "")


def _bounded(digits: str) -> Decimal:
    number = Decimal(digits)
    if not number:
        return Decimal(0)
    if not -MAX_MAGNITUDE <= number.adjusted() < MAX_MAGNITUDE:
        message = _("A number must be 0, or lie between 1e-%(power)d and 1e%(power)d in size.")
        raise BadValueError(message % {"power": MAX_MAGNITUDE})
    if len(number.as_tuple().digits) > MAX_DIGITS:
        raise BadValueError(_("A number has at most %(limit)d digits.") % {"limit": MAX_DIGITS})
    return Decimal(f"{number:f}")


def plain(number: Decimal) -> str:
    """Write a number unrounded, for machines: no exponent, trailing zeros or negative zero."""
    return f"{number.normalize(EXACT):f}" if number else "0"


def rounded(number: Decimal, places: int) -> Decimal:
    return number.quantize(Decimal(1).scaleb(-places), context=EXACT)


def show(number: Decimal | int, places: int | None = None) -> str:
    """Write a number in the active format, with all its digits unless `places` is given."""
    number = Decimal(number) if places is None else rounded(Decimal(number), places)
    text = f"{number.copy_abs():,f}"
    if active_format.get() is NumberFormat.COMMA:
        text = text.translate(str.maketrans(",.", ".,"))
    return f"\u2212{text}" if number < 0 else text


def show_briefly(number: Decimal) -> str:
    """Write seven significant digits, or two decimals if that is more: enough to check by hand."""
    places = max(2, 6 - number.adjusted())
    return show(Decimal(plain(rounded(number, places))))


def show_derived(number: Decimal) -> str:
    """Write four significant digits, or all the whole ones: what a worked-out value is good for."""
    short = rounded(number, max(0, 3 - number.adjusted()))
    # 0.3000 tells that it was rounded, and so may differ from a typed 0.3 beside it.
    return show(Decimal(plain(number)) if short == number else short)


def show_typed_or_derived(number: Decimal) -> str:
    """Write a number of unknown origin. Only a division leaves more digits than anyone types."""
    is_derived = significant_digits(number) > LONGEST_TYPED
    return show_derived(number) if is_derived else show(Decimal(plain(number)))


def significant_digits(number: Decimal) -> int:
    return len(number.normalize(EXACT).as_tuple().digits)
