"""Looks through a sheet's XML for formats, errors, hidden rows, merges and a dangerous size.

It uses byte patterns, since an XML parser would take longer than all the rest of an import.
A differential test holds them to openpyxl.
"""

import re
from collections import defaultdict
from typing import IO

from apps.calculation.language.messages import gettext as _

from .archives import HARMLESS, damaged
from .sheets import (
    Broken,
    Cell,
    FileError,
    Looks,
    Merge,
    check_extent,
    column_index,
    column_letter,
)
from .styles import Style

Position = tuple[int, int]  # row and column, from 0

CHUNK = 4 * 2**20
_PLACE = rb"([A-Z]{1,3})([0-9]{1,9})"
_CELL = rb'<c r="' + _PLACE + rb'"'
_FORMULA = rb"<f(?:[^>]*/>|[^>]*>[^<]*</f>)"
_ODD_CELL = re.compile(_CELL + rb'[^>]*? t="([be])"[^>]*>(?:' + _FORMULA + rb")?<v>([^<]*)")
_RESULT = re.compile(_CELL + rb'(?![^>]* t="str")[^>]*>' + _FORMULA + rb"(?:<v>([^<]*))?")
_FILLED = re.compile(_CELL + rb"[^>]*(?<!/)>(?!</c>)")
_FAR_CELL = re.compile(rb'<c r="[A-Z](?:[A-Z]|[0-9]{6})')
_HUGE = re.compile(
    _CELL + rb'[^>]*? s="(\d+)"[^>]*>(?:' + _FORMULA + rb")?<v>-(?:\d{10}|[\d.]+[eE][+\d])"
)
_HIDDEN = re.compile(rb'<row r="(\d{1,9})"[^>]*? (?:hidden="(?:1|true)"|ht="0[."])')
_MERGE = re.compile(rb"""mergeCell\s+ref\s*=\s*["']""" + _PLACE + b":" + _PLACE)
_TAG = re.compile(rb"<(/?)(?:\w+:)?(row|c|f|v)\b([^>]*)>")


def _position(letters: bytes, number: bytes) -> Position:
    return int(number) - 1, column_index(letters.decode())


def _is_usual(xml: bytes) -> bool:
    """Say if a sheet is written as Excel and LibreOffice do, which the patterns rely on."""
    body = xml[xml.find(b"<row") :] if b"<row" in xml[:100_000] else xml
    if b":row" in xml or any(odd in body for odd in (b"='", b"\n", b"\r", b"\t", b"<c>", b"> <")):
        return False
    return all(xml.count(tag) == xml.count(tag + b'r="') for tag in (b"<c ", b"<row "))


class Scan:
    def __init__(self, styles: list[Style], *, is_stale: bool) -> None:
        """`is_stale` says that the workbook asks to be calculated when it is opened."""
        self.odd: dict[Position, Cell] = {}
        self.styled: defaultdict[tuple[int, Style], list[int]] = defaultdict(list)
        self.looks = Looks()
        self._styles = {b"%d" % at: style for at, style in enumerate(styles) if any(style)}
        self._is_stale = is_stale
        self._zeros: list[Position] = []
        self._calculated: set[int] = set()  # the columns where a formula has another result
        self._height = self._width = self._row = self._column = 0

    def read(self, part: IO[bytes]) -> None:
        pending = b""
        while chunk := part.read(CHUNK):
            done, end, pending = (pending + chunk).rpartition(b"row>")
            self._look_at(done + end)
            if len(pending) > HARMLESS:
                raise damaged()
        self._look_at(pending)
        # Programs that write formulas without calculating them store 0 for each.
        self.odd |= {at: Broken("") for at in self._zeros if at[1] not in self._calculated}

    def _look_at(self, xml: bytes) -> None:
        if not _is_usual(xml):
            xml = _TAG.sub(self._usual_tag, re.sub(rb">\s+<", b"><", xml))
        # Within column Z and row 99,999 no size is a danger, so most files skip this.
        if _FAR_CELL.search(xml) and (cells := _FILLED.findall(xml)):
            letters, numbers = zip(*cells, strict=True)
            widest = max(column_index(name.decode()) for name in set(letters))
            self._width = max(self._width, widest + 1)
            self._height = max(self._height, *map(int, set(numbers)))
            check_extent(self._height, self._width)
        self._find_odd_cells(xml)
        self._find_looks(xml)

    def _find_odd_cells(self, xml: bytes) -> None:
        if b"<f>" in xml or b"<f " in xml:
            for column, row, result in _RESULT.findall(xml):
                position = _position(column, row)
                if not result:
                    self.odd[position] = Broken("")
                elif result != b"0":
                    self._calculated.add(position[1])
                elif self._is_stale:
                    self._zeros.append(position)
        if b't="b"' in xml or b't="e"' in xml:
            for column, row, kind, value in _ODD_CELL.findall(xml):
                text = value.decode(errors="replace")
                answer = "TRUE" if text == "1" else "FALSE"
                self.odd[_position(column, row)] = answer if kind == b"b" else Broken(text)
        for column, row, style in _HUGE.findall(xml) if b"<v>-" in xml else ():
            if self._styles.get(style, Style()).is_date:  # calamine would panic
                message = _("Cell %s is formatted as a date, but its number is none. Empty it.")
                raise FileError(message % (column + row).decode())

    def _find_looks(self, xml: bytes) -> None:
        if self._styles:
            styled = _CELL + rb'[^>]*? s="(' + b"|".join(self._styles) + rb')"'
            for column, row, style in re.findall(styled, xml):
                self.styled[column_index(column.decode()), self._styles[style]].append(int(row) - 1)
        if b'hidden="1' in xml or b'hidden="t' in xml or b' ht="0' in xml:
            self.looks.hidden.update(int(row) - 1 for row in _HIDDEN.findall(xml))
        for left, top, right, bottom in _MERGE.findall(xml) if b"mergeCell" in xml else ():
            self.looks.merges.append(Merge(*_position(left, top), *_position(right, bottom)))

    def _usual_tag(self, tag: re.Match[bytes]) -> bytes:
        """Rewrite a tag as Excel does: no prefix, double quotes, and its reference first."""
        closing, name, rest = tag.groups()
        found = dict(re.findall(rb"""(\w+)\s*=\s*["']([^"']*)""", rest))
        end = b"/>" if rest.endswith(b"/") else b">"
        if closing or name not in (b"row", b"c"):
            return b"<" + closing + name + end
        if name == b"row":
            self._row, self._column = int(found.get(b"r", self._row + 1)), 0
            hidden, height = found.get(b"hidden", b""), found.get(b"ht", b"")
            return b'<row r="%d" hidden="%s" ht="%s"%s' % (self._row, hidden, height, end)
        if place := re.fullmatch(_PLACE, found.get(b"r", b"").upper()):
            self._column, self._row = column_index(place[1].decode()), int(place[2])
        reference = b"%s%d" % (column_letter(self._column).encode(), self._row)
        self._column += 1
        style, kind = found.get(b"s", b"0"), found.get(b"t", b"n")
        return b'<c r="%s" s="%s" t="%s"%s' % (reference, style, kind, end)
