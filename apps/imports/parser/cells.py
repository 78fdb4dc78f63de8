"""A cell as text or as a number, and which decimal mark a file's numbers have."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from decimal import Decimal

from apps.calculation.language import numbers
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError, NumberFormat
from apps.calculation.language.units import is_unit

from ..formats.sheets import Broken, Cell, Formatted, Percent
from .vocabulary import NOT_GIVEN

_FORMULA_GUARD = re.compile(r"""^'(?='*[=+\-@])""")
_NEGATIVE = re.compile(r"\(([\d.,' ]+)\)(.*)|([\d.,' ]+)[-−](\D*)")  # as accountants write it
# As on Thai land titles: 12-2-50, or with the units' names.
_LAND = re.compile(
    r"(\d{1,6}) ?(?:-|ไร่|rai) ?([0-3]) ?(?:-|งาน|ngan) ?(\d\d?(?:\.\d+)?) ?"
    r"(?:ไร่|ตร\.?ว\.?|ตารางวา|วา|wa)?"
)
_LAND_IN_WORDS = re.compile(r"(\d+) ?ไร่ ?(?:(\d) ?งาน)? ?(?:(\d\d?) ?(?:ตร\.?ว\.?|ตารางวา|วา))?")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        if cell.startswith('="') and cell.endswith('"'):
            cell = cell[2:-1]
        return _FORMULA_GUARD.sub("", cell.replace("\u200b", "").replace("\ufeff", "").strip())
    if isinstance(cell, Broken):
        if cell.shown:
            raise BadValueError(_("This cell holds the error %s.") % cell.shown)
        raise BadValueError(
            _(
                "This formula has no stored result. Open the file in Excel or LibreOffice, "
                "recalculate it, and save it again."
            )
        )
    if isinstance(cell, Percent):
        return f"{numbers.plain(_decimal(cell.fraction).scaleb(2))}%"
    if isinstance(cell, Formatted):
        number = _decimal(cell.number).scaleb(-3 * cell.thousands)
        return f"{numbers.plain(number)} {cell.unit}".strip()
    if isinstance(cell, int | float):
        return numbers.plain(_decimal(cell))
    return str(cell).removesuffix(" 00:00:00")


def shown(cell: Cell) -> str:
    try:
        return text_of(cell)
    except BadValueError:
        return cell.shown or "=" if isinstance(cell, Broken) else str(cell)


def is_gap(cell: Cell) -> bool:
    """Say if a cell is empty, or holds only a dash or words such as "n/a"."""
    return isinstance(cell, str) and (
        not (text := text_of(cell)) or bool(NOT_GIVEN.fullmatch(text))
    )


def _decimal(number: float) -> Decimal:
    """Return the 15 digits that a spreadsheet shows, without the noise of binary fractions."""
    text = f"{number:.15g}"
    return numbers.read_plain(text)[0] if "e" in text or "n" in text else Decimal(text)


def read_number(cell: Cell, number_format: NumberFormat) -> tuple[Decimal, str]:
    """Return a cell's number as it is shown, and the unit that the cell itself gives, if any."""
    if isinstance(cell, int | float):
        return _decimal(cell), ""
    if isinstance(cell, Percent):
        return _decimal(cell.fraction).scaleb(2), "%"
    if isinstance(cell, Formatted):
        return _decimal(cell.number).scaleb(-3 * cell.thousands), cell.unit
    if isinstance(cell, date):
        raise BadValueError(_("This is a date, %s, where a number belongs.") % text_of(cell))
    text = text_of(cell).removeprefix("'")
    if "\n" in text:
        raise BadValueError(_("This cell has several lines, where one number belongs."))
    if _is_simple(text, number_format):
        return Decimal(text.replace(",", ".")), ""
    if land := _LAND.fullmatch(text) or _LAND_IN_WORDS.fullmatch(text):
        rai, ngan, wa = (Decimal(part or 0) for part in land.groups())
        return rai + ngan / 4 + wa / 400, "rai"
    if negative := _NEGATIVE.fullmatch(text):
        text = "-" + " ".join(filter(None, negative.groups())).strip()
    try:
        return numbers.read_typed(text, number_format)
    except numbers.OtherFormatError:
        message = _(
            "“%(text)s” does not fit the rest of the file, whose numbers are like %(like)s."
        )
        raise BadValueError(message % {"text": text, "like": number_format.example}) from None


def _is_simple(text: str, number_format: NumberFormat) -> bool:
    digits = text.replace(number_format.decimal_mark, "", 1)
    return len(text) < 15 and text.isascii() and digits.isdigit()


def is_negative(cell: Cell) -> bool:
    text = shown(cell)
    return bool(text.startswith(("-", "−", "–")) or _NEGATIVE.fullmatch(text)) and is_figure(cell)


def is_numbering(texts: list[str]) -> bool:
    """Say if a line's texts only number its columns in letters, numerals or brackets."""
    marks = "".join(text.strip("()[].").lower() + " " for text in texts)
    series = (
        "a b c d e f g h i j k l m n o p q r s t u v w x y z ",
        "i ii iii iv v vi vii viii ix x ",
    )
    is_bracketed = all(re.fullmatch(rf"[(\[]{n}[)\]]", text) for n, text in enumerate(texts, 1))
    return len(texts) > 1 and (is_bracketed or any(whole.startswith(marks) for whole in series))


def is_land_title(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_LAND.fullmatch(text_of(cell)))


def is_figure(cell: Cell) -> bool:
    """Say if a cell is a number in either format, perhaps with its unit."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float | Percent | Formatted)
    for number_format in NumberFormat if cell else ():
        with suppress(BadValueError):
            unit = read_number(cell, number_format)[1]
            return not unit or is_unit(unit)
    return False


def decimal_marks(texts: Iterable[str]) -> tuple[Counter[NumberFormat], str]:
    """Count the texts that are numbers in one format only, and name one that differs in the two."""
    votes: Counter[NumberFormat] = Counter()
    doubtful = ""
    for text in sorted(text for text in texts if "," in text or "." in text):
        meanings = {}
        for number_format in NumberFormat:
            with suppress(BadValueError):
                meanings[number_format] = read_number(text, number_format)[0]
        if len(meanings) == 1:
            votes.update(meanings.keys())
        elif len(set(meanings.values())) == 2:
            doubtful = doubtful or text
        if votes.total() > 500:
            break
    return votes, doubtful
