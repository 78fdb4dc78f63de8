"""What the cells in a column of shares mean: percentages, fractions, amounts, codes or words."""

from contextlib import suppress
from decimal import Decimal

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError, NumberFormat, plain
from apps.calculation.language.units import with_unit
from apps.calculation.records.tables import Column

from ..formats.sheets import Cell
from . import vocabulary
from .cells import is_gap, read_number, shown
from .headings import words
from .mapping import unit_in
from .table import Heading, Table

FRACTIONS, PERCENTAGES, AMOUNTS, ONE_IS_YES = "fractions", "percentages", "amounts", "one-is-yes"
MAX_WORDS = 10


class Shares:
    def __init__(
        self, table: Table, heading: Heading, column: Column, number_format: NumberFormat
    ) -> None:
        self.table, self.heading, self.column = table, heading, column
        self.number_format, self.unit, self.meaning = number_format, "%", PERCENTAGES
        self._words: dict[str, str] = {}

    @property
    def scales(self) -> bool:
        return self.meaning != PERCENTAGES

    def scaled(self, amount: Decimal) -> Decimal:
        if self.meaning == ONE_IS_YES:
            return Decimal(100 if amount == 1 else 0)
        return amount * 100 if self.meaning == FRACTIONS else amount

    def word(self, cell: Cell) -> str | None:
        return self._words.get(words(cell)) if self._words and isinstance(cell, str) else None

    def settle(self, cells: set[Cell], unit_of_whole: str) -> bool:
        """Ask what has to be, and say if the numbers can be read."""
        self._ask_about_words(cells)
        floats = [cell for cell in cells if type(cell) is float]
        bare = set()
        for cell in cells.difference(floats).union(sorted(floats)[-4:]):
            with suppress(BadValueError):
                amount, unit = read_number(cell, self.number_format)
                bare.update([] if unit else [amount])
        highest = max(bare, default=Decimal(0))
        may_be_fractions = highest <= self.column.fraction_ceiling
        may_be_codes = bool(self.column.share_of) and highest == 2 and bare <= {0, 1, 2}
        if highest <= 0 or (self.heading.unit and not (may_be_fractions or may_be_codes)):
            return True
        options = {FRACTIONS: f"{plain(highest * 100)}%"} if highest <= 1 else {}
        options[PERCENTAGES] = f"{plain(highest)}%"
        if not self.heading.unit and self.column.share_of and unit_of_whole:
            options[AMOUNTS] = with_unit(plain(highest), unit_of_whole)
        if may_be_codes:
            options[ONE_IS_YES] = _("It means no, and 1 means yes")
        text = _("The highest number under “%(column)s” is %(number)s. What does it mean?")
        text %= {"column": self.column.key, "number": plain(highest)}
        self.meaning = self.table.ask(f"shares:{self.column.key}", text, options)
        self.unit = unit_of_whole if self.meaning == AMOUNTS else "%"
        return bool(self.meaning)

    def _ask_about_words(self, cells: set[Cell]) -> None:
        """A plot was burned, or it was not. Under a heading with %, even "yes" is asked about."""
        texts = (cell for cell in cells if isinstance(cell, str) and not is_gap(cell))
        worded = {words(t): shown(t) for t in sorted(texts) if not any(map(str.isdigit, t))}
        if not self.column.share_of or len(worded) > MAX_WORDS:
            return
        for word, text in worded.items():
            known = (
                "yes"
                if vocabulary.YES.fullmatch(word)
                else "no"
                if vocabulary.NO.fullmatch(word)
                else ""
            )
            question = _("What is “%(word)s” in %(column)s?") % {
                "word": text[:40],
                "column": self.heading.name,
            }
            options = {"yes": _("Yes: 100%"), "no": _("No: 0%")}
            assumed = "" if unit_in(self.heading) else known
            answer = self.table.ask(
                f"word:{self.column.key}:{word[:40]}", question, options, assumed=assumed
            )
            if answer:
                self._words[word] = "100" if answer == "yes" else "0"
