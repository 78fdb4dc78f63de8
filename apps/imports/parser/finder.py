"""Finds the table in a workbook, and fits an earlier file's recipe to it."""

import hashlib
from collections import Counter
from collections.abc import Iterator

from msgspec import structs

from apps.calculation.language.dates import Span
from apps.calculation.language.messages import gettext as _

from ..formats.sheets import HEADING_ROWS, FileError, Sheet, Workbook, column_letter
from .cells import shown
from .headings import Shape, words
from .layout import Layout, LayoutFinder, turned
from .mapping import map_columns
from .recipe import ROW, Recipe
from .table import Heading, Problem, Table

MAX_SHEETS = 30


def find_table(workbook: Workbook, shape: Shape, recipe: Recipe, span: Span) -> Table:
    if recipe.needs_fitting and recipe.sheets != workbook.names:
        recipe = structs.replace(recipe, sheet=None).answering({"sheet": ""})
    chosen = recipe.answers.get("sheet", recipe.sheet)
    if chosen is not None and chosen not in workbook.names:
        raise FileError(_("The file has these sheets only: %s.") % ", ".join(workbook.names))
    best, rivals, unread = None, [], []
    for name in workbook.names[:MAX_SHEETS] if chosen is None else [chosen]:
        try:
            layout = _layout(workbook.sheet(name), shape, recipe, span)
        except FileError as error:
            named = _("Sheet “%(name)s” is not read. %(cause)s") % {"name": name, "cause": error}
            unread.append(named if len(workbook.names) > 1 else str(error))
            continue
        if layout and _has_all_it_needs(layout, shape):
            rivals.append(name)
        merit = layout and (name in rivals, layout.score)
        if layout and merit and (best is None or merit > best[0]):
            best = merit, layout
    if best is None:
        empty = _("The file is empty.") if recipe.heading_line is None else _("That line is empty.")
        raise FileError(" ".join(unread) or empty)
    table = _table(best[1], shape, structs.replace(recipe, sheet=chosen))
    table.recipe = structs.replace(table.recipe, sheets=workbook.names)
    if others := [name for name in workbook.names if name != table.sheet.name]:
        table.notes.append(_("Sheets that are not imported: %s.") % ", ".join(others[:MAX_SHEETS]))
    if rivals:
        table.notes += unread
    else:
        table.problems += [Problem(0, "", message) for message in unread]
    if len(rivals) > 1:
        text = _("Several sheets could be meant. Which one is?")
        table.ask("sheet", text, {name: name for name in rivals})
    return table


def _layout(sheet: Sheet, shape: Shape, recipe: Recipe, span: Span) -> Layout | None:
    calendar = shape.calendar
    across = calendar and calendar.calendar == "month" and turned(sheet, span, calendar.label)
    layout = LayoutFinder(across or sheet, shape, recipe).find()
    if recipe.needs_fitting and not (layout and _is_alike(layout, recipe)):
        unplaced = structs.replace(recipe, heading_line=None, heading_rows=None)
        layout = LayoutFinder(across or sheet, shape, unplaced).find()
    if layout is None:
        return None
    # Turning drops the lines above the months, so those are taken from the sheet as it was.
    above = len(sheet.lines) - len(across.columns) if across else layout.rows.start
    titles = (shown(cell) for row in range(min(above, HEADING_ROWS)) for cell in sheet.row(row))
    return layout._replace(is_turned=bool(across), titles="\n".join(filter(None, titles)))


def _has_all_it_needs(layout: Layout, shape: Shape) -> bool:
    hinted = (shape.target(text, hinted=True) for text in layout.texts if text)
    keys = {target.key for target in (*layout.targets, *hinted) if target}
    return {column.key for column in shape.needed} <= keys


def _is_alike(layout: Layout, recipe: Recipe) -> bool:
    first = map(shown, layout.sheet.row(layout.rows.start))
    # Without headings, a first line of words alone means that this file does have some.
    return recipe.fits(layout.texts) and (
        bool(layout.rows) or any(map(str.isdigit, "".join(first)))
    )


def _table(layout: Layout, shape: Shape, recipe: Recipe) -> Table:
    sheet, headings = layout.sheet, []
    texts = {column_letter(index): text for index, text in enumerate(layout.texts)}
    for (letter, text), cells in zip(texts.items(), sheet.columns, strict=True):
        first = map(shown, cells[layout.rows.stop : layout.rows.stop + HEADING_ROWS])
        samples = [sample[:40] for sample in first if sample][:3]
        if text or samples or any(cells[layout.rows.stop :]):
            headings.append(Heading(letter, text, None, samples))
    if recipe.needs_fitting:
        recipe = _fitted(recipe, layout, texts)
    marks = dict(_marks(sheet)) if any(key.startswith(ROW) for key in recipe.answers) else {}
    marks = {key: mark for key, mark in marks.items() if key in recipe.answers}
    recipe = structs.replace(recipe, headings=texts, marks=marks).answering({"sheet": ""})
    table = Table(sheet, shape, recipe, layout.rows, headings, layout.titles)
    if layout.is_turned:
        table.notes.append(
            _("The months run across, so the sheet is turned: its column A is line 1 here.")
        )
    map_columns(table, layout)
    return table


def _fitted(recipe: Recipe, layout: Layout, texts: dict[str, str]) -> Recipe:
    """Move what was said of columns and rows to where those are in this file."""
    is_alike = _is_alike(layout, recipe)
    now = {place: letter for letter, place in _places(texts)}
    letters = {
        now[place]: recipe.letters[letter]
        for letter, place in _places(recipe.headings)
        if letter in recipe.letters and place in now and (place[0] or is_alike)
    }
    if not is_alike:
        source = recipe.source if letters else ""
        return Recipe(recipe.sheet, columns=recipe.columns, letters=letters, source=source)
    answers = {key: answer for key, answer in recipe.answers.items() if not key.startswith(ROW)}
    fates = {mark: recipe.answers.get(key, "") for key, mark in recipe.marks.items()}
    for key, mark in _marks(layout.sheet) if fates else ():
        if fates.get(mark):
            answers[key] = fates[mark]
    is_placed = recipe.heading_line == layout.sheet.lines[layout.rows.start]
    return structs.replace(
        recipe,
        letters=letters,
        answers=answers,
        heading_line=recipe.heading_line if is_placed else None,
        heading_rows=recipe.heading_rows if is_placed else None,
        needs_fitting=False,
    )


def _places(headings: dict[str, str]) -> Iterator[tuple[str, tuple[str, int]]]:
    """Yield each letter with its heading's words, and how often those have come before."""
    seen: Counter[str] = Counter()
    for letter, text in headings.items():
        yield letter, (words(text), seen[words(text)])
        seen[words(text)] += 1


def _marks(sheet: Sheet) -> Iterator[tuple[str, str]]:
    """Yield each line's key with a mark of its cells. Equal lines are told apart by their order."""
    seen: Counter[str] = Counter()
    for line, cells in zip(sheet.lines, zip(*sheet.columns, strict=True), strict=False):
        digest = hashlib.sha256(repr([cell for cell in cells if cell]).encode()).hexdigest()[:16]
        seen[digest] += 1
        yield f"{ROW}{line}", f"{digest} {seen[digest]}"
