"""Rows that repeat others: a farm's plots or its loads, and deliveries pasted twice."""

from collections import defaultdict
from decimal import Decimal
from itertools import groupby

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import plain
from apps.calculation.records.survey import Survey
from apps.calculation.records.tables import Rows
from apps.calculation.records.validation import REFUSED

from .recipe import COUNT, LEAVE_OUT
from .table import Table

PLOTS, LOADS = "plots", "loads"
BLOCK = 3  # so many rows in a row, each equal to an earlier one, are hardly chance


def settle_repeats(
    table: Table, survey: Survey, columns: dict[str, list[str]], *, has_rates: bool
) -> set[int]:
    """Number the plots or add up the loads. Return the positions that went into another row."""
    names, sizes = columns.get(survey.identifier, []), columns[survey.size.key]
    if len(set(map(str.casefold, names))) == len(names):
        return set()
    by_name = defaultdict(list)
    for position, name in enumerate(names):
        by_name[name.casefold()].append(position)
    groups = [g for name, g in by_name.items() if len(g) > 1 and name not in ("", REFUSED)]
    if not groups:
        return set()
    later = [table.rows[position] for group in groups for position in group[1:]]
    heading = table.heading(survey.identifier)
    # A person's name, or a merged cell, may well stand for several plots. A farm's number may not.
    may_repeat = (heading and heading.is_hinted) or table.continued.issuperset(later)
    if may_repeat and all(len({sizes[at] for at in group}) == len(group) for group in groups):
        answer = PLOTS
        table.notes.append(_("Rows of one name are taken as its plots, and numbered."))
    else:
        options = {PLOTS: _("Different plots, which all count")}
        adding = [c.key for c in survey.columns_of(columns) if c.per]
        shared = [columns[key] for key in columns if key not in (*adding, survey.identifier)]
        is_same = all(len({c[at] for at in group}) == 1 for c in shared for group in groups)
        if adding and is_same and not has_rates:
            options[LOADS] = _("Loads from one farm: its area counts once, and its amounts add up")
        text = _(
            "Some names are repeated, such as “%(name)s” (line %(lines)s). Leave out any that is "
            "a mistake. What are the others?"
        )
        text %= {"name": names[groups[0][0]], "lines": table.lines(later)}
        answer = table.ask("repeats", text, options)
    if answer == PLOTS:
        for group in groups:
            for number, position in enumerate(group[1:], 2):
                names[position] = f"{names[position][:190]} ({number})"
    return add_up(columns, groups, adding) if answer == LOADS else set()


def ask_about_copies(table: Table, rows: Rows) -> list[int]:
    """Return the positions of a block that was pasted twice. Equal tankers are no such thing."""
    first: dict[tuple[str, ...], int] = {}
    originals = [first.setdefault(cells, position) for position, cells in enumerate(rows)]
    runs = groupby(range(len(rows)), lambda position: position - originals[position])
    blocks = (list(run) for distance, run in runs if distance)
    copies = [position for block in blocks if len(block) >= BLOCK for position in block]
    if not copies:
        return []
    lines = [table.rows[position] for position in copies]
    text = _("Line %s repeats earlier lines in every cell. What is it?") % table.lines(lines)
    options = {LEAVE_OUT: _("A copy"), COUNT: _("Further deliveries")}
    is_copy = table.ask("copies", text, options, lines) == LEAVE_OUT
    return [p for p in copies if is_copy and table.chosen_fate(table.rows[p]) != COUNT]


def add_up(columns: dict[str, list[str]], groups: list[list[int]], keys: list[str]) -> set[int]:
    """Add each group's amounts into its first row, and return the positions of the others."""
    for cells in map(columns.__getitem__, keys):
        for group in groups:
            parts = [cells[position] for position in group]
            if all(parts) and REFUSED not in parts:
                cells[group[0]] = plain(sum(map(Decimal, parts), Decimal(0)))
            else:
                cells[group[0]] = REFUSED if any(parts) else ""
    return {position for group in groups for position in group[1:]}
