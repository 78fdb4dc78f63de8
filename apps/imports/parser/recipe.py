"""All that a user has said about a file, and how much of it holds for the next one."""

from collections.abc import Collection

from msgspec import Struct, structs

from .headings import words

COUNT, LEAVE_OUT, SUBTRACT = "count", "leave-out", "subtract"
SAME_LAYOUT = 0.75  # the share of its headings that a file must have, to take the answers
ROW = "row:"  # begins the key of a line's fate
# These are true of one file's figures, and might hide a fault in the next one's.
_SAID_ONCE = {
    ("totals", "rows"),
    ("sum-row", "record"),
    ("after-total", COUNT),
    ("repeats", "plots"),
    ("year", "period"),
    ("asides", COUNT),
    ("copies", COUNT),
    ("total-labels", "total"),
    ("running", "from-zero"),
}


class Gap(Struct, frozen=True):
    """What the user says that a column's empty cells stand for."""

    value: str
    reason: str
    unit: str = ""  # if not given, the column's


class Recipe(Struct, frozen=True):
    """What is left unsaid here is found from the file, or asked."""

    sheet: str | None = None
    heading_line: int | None = None
    encoding: str = ""
    columns: dict[str, str] = {}  # what a column is, by its heading, as a command may say it
    answers: dict[str, str] = {}  # by the question's key
    gaps: dict[str, Gap] = {}
    blanks_are_zero: bool = False
    heading_rows: int | None = None  # 0 if the file has no headings
    letters: dict[str, str] = {}  # what a column is, by its letter
    # The file that all this was said of, so that it can be fitted to another.
    sheets: list[str] = []
    headings: dict[str, str] = {}  # by letter
    marks: dict[str, str] = {}  # what each line with a chosen fate holds, by that answer's key
    source: str = ""  # the name of the earlier file that it comes from
    needs_fitting: bool = False

    def answering(self, answers: dict[str, str]) -> "Recipe":
        """Return it with these answers. An empty one takes an earlier answer back."""
        merged = {key: answer for key, answer in (self.answers | answers).items() if answer}
        return structs.replace(self, answers=merged)

    def fits(self, headings: Collection[str]) -> bool:
        """Say if a file with these headings is laid out like the one that this was made for."""
        before, now = ({words(t) for t in ts if t} for ts in (self.headings.values(), headings))
        if not before:
            return not now and len(self.headings) == len(headings)
        return len(before & now) >= SAME_LAYOUT * len(before)

    def for_next_file(self, source: str) -> "Recipe":
        lasting = {
            key: answer
            for key, answer in self.answers.items()
            if (key.partition(":")[0], answer) not in _SAID_ONCE
        }
        # An earlier release stored "not used" for every column that it did not know.
        columns = {heading: target for heading, target in self.columns.items() if target}
        return structs.replace(
            self, columns=columns, answers=lasting, source=source, needs_fitting=True
        )
