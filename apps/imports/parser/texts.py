"""Reads a column of names or of words, and asks once about each word that it does not know."""

import re
from collections.abc import Callable
from contextlib import suppress

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.text import clean_name
from apps.calculation.records.tables import Column
from apps.calculation.records.validation import REFUSED

from ..formats.sheets import Cell
from . import vocabulary
from .cells import is_gap, shown, text_of
from .headings import words
from .table import Heading, Table

MAX_WORDS = 50  # unknown ones; a column with more is not what it is taken for
_TIDY_NAME = re.compile(
    r"\w[\w-]{0,40}(?: [\w-]{1,40}){0,3}(?<!_)"
)  # as most are, and so spared the work


def options_of(column: Column, country: str) -> dict[str, str]:
    """Return what a column may hold. Of countries, the project's own comes first."""
    choices = column.choices() if column.choices else {}
    return {key: _(choices[key]) for key in sorted(choices, key=lambda key: key != country)}


def text_reader(
    table: Table, heading: Heading, column: Column, country: str
) -> Callable[[Cell], str]:
    meant = _ask_about_words(table, heading, column, country) if column.choices else {}
    has_gap_marks = table.shape.has_amounts

    def read(cell: Cell) -> str:
        if column.read is clean_name and isinstance(cell, str) and _TIDY_NAME.fullmatch(cell):
            return cell
        if meant and (word := words(text_of(cell))) in meant:
            return meant[word]
        if not (text := text_of(cell)) or (has_gap_marks and vocabulary.DASH.fullmatch(text)):
            return ""
        try:
            return column.read(text) if column.read else text
        except BadValueError:
            if is_gap(cell):
                return ""
            raise

    return read


def _ask_about_words(
    table: Table, heading: Heading, column: Column, country: str
) -> dict[str, str]:
    assert column.read
    unknown: dict[str, list[Cell]] = {}
    for cell in dict.fromkeys(table.cells(heading)):
        with suppress(BadValueError):
            column.read(text_of(cell))
            continue
        if isinstance(cell, str | float) and not is_gap(cell):
            unknown.setdefault(words(shown(cell)), []).append(cell)
    meant = {}
    for word, cells in unknown.items() if len(unknown) <= MAX_WORDS else ():
        text = _("What is “%(word)s” in %(column)s?")
        text %= {"word": shown(cells[0])[:60], "column": heading.name}
        rows = table.rows_with(heading, cells)
        answer = table.ask(
            f"word:{column.key}:{word[:80]}", text, options_of(column, country), rows
        )
        meant[word] = answer or REFUSED
    return meant
