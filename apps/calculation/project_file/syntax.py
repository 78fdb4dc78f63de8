"""From bytes to JSON values, keeping what the standard parser would silently lose."""

import codecs
import json
import textwrap
from collections import Counter
from collections.abc import Collection
from difflib import get_close_matches

from ..language.messages import gettext as _
from ..language.numbers import BadValueError
from .problems import Problem, Problems, ProjectFileError

FORMAT = "stillbook/1"
MAX_BYTES = 100 * 1024 * 1024
MAX_FROZEN_BYTES = 10 * MAX_BYTES  # a version's own file holds the records of all earlier periods


class JsonNumber:
    """A number's own digits, so that no float ever holds it."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text


class JsonObject(dict[str, object]):
    __slots__ = ("repeated",)

    def __init__(self, pairs: list[tuple[str, object]]) -> None:
        super().__init__(pairs)
        counts = Counter(key for key, _value in pairs) if len(pairs) > len(self) else {}
        self.repeated = [key for key, count in counts.items() if count > 1]


def parse(content: bytes, limit: int = MAX_BYTES) -> object:
    if len(content) > limit:
        raise _refusal(_("The file is larger than %d MB.") % (limit // 2**20))
    text = _decode(content)
    if not text.strip():
        raise _refusal(_("The file is empty."))
    try:
        return json.loads(
            text,
            object_pairs_hook=JsonObject,
            parse_float=JsonNumber,
            parse_int=JsonNumber,
            parse_constant=JsonNumber,
        )
    except json.JSONDecodeError as error:
        position = {"line": error.lineno, "column": error.colno}
        place = _("line %(line)d, column %(column)d") % position
        raise _refusal(_("This is not valid JSON (%s).") % error.msg, place) from None
    except RecursionError:
        raise _refusal(_("The file is nested too deeply to be a project file.")) from None


def _decode(content: bytes) -> str:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise _refusal(_("This is a spreadsheet, a document or an archive, not a JSON file."))
    try:
        return codecs.decode(content, json.detect_encoding(content)).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        place = _("line %d") % (content.count(b"\n", 0, error.start) + 1)
        raise _refusal(_("This text is not Unicode. Save the file as UTF-8."), place) from None


def _refusal(message: str, place: str = "") -> ProjectFileError:
    return ProjectFileError(Problem(place, "", message))


def members(
    raw: object, known: Collection[str], problems: Problems, place: str, key: str = ""
) -> dict[str, object] | None:
    """Return an object's known members, and report unknown and repeated keys."""
    if not isinstance(raw, JsonObject):
        problems.add(place, key, _("Must be an object, in { }."))
        return None
    prefix = f"{key}." if key and key not in ("fixed", "values") else ""
    for name in raw.repeated:
        problems.add(place, prefix + name, _("This key is given more than once."))
    for name in raw:
        if name not in known:
            problems.add(place, prefix + name, _("Unknown key.") + suggestion(name, known))
    return {name: value for name, value in raw.items() if name in known}


def suggestion(word: str, known: Collection[str]) -> str:
    by_lower = {name.lower(): name for name in known}
    nearest = get_close_matches(word[:100].lower(), by_lower, n=1, cutoff=0.5)
    return " " + _("Did you mean “%s”?") % by_lower[nearest[0]] if nearest else ""


def one_of(raw: object, options: Collection[str]) -> str:
    """Return the message for a value that is none of the options."""
    hint = suggestion(raw, options) if isinstance(raw, str) else ""
    # A message is cut short, and the hint must survive that.
    names = textwrap.shorten(", ".join(options), 300, placeholder=" …")
    return _("Must be one of: %s.") % names + hint


def listed(raw: object, limit: int, problems: Problems, place: str, key: str) -> list[object]:
    if not isinstance(raw, list):
        problems.add(place, key, _("Must be a list, in [ ]."))
    elif len(raw) > limit:
        problems.add(place, key, _("This list holds at most %d items.") % limit)
    else:
        return raw
    return []


def scalar(raw: object) -> str:
    """Return the text of a string or a number, and nothing for null."""
    if isinstance(raw, JsonNumber):
        return raw.text
    if raw is None or isinstance(raw, str):
        return (raw or "").strip()
    raise BadValueError(_("Must be a number or a text."))
