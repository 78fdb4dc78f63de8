"""Reads a project file, collecting every problem before it gives up."""

import re
from collections import ChainMap
from collections.abc import Collection, Mapping
from datetime import date

from ..countries import country_names
from ..engine.evaluation import PeriodResult
from ..engine.inputs import (
    PERIOD_NOTES,
    PROJECT_DETAILS,
    SCALES,
    CreditingInputs,
    CreditingKind,
    PeriodInputs,
    ProjectInputs,
)
from ..engine.methodology import Methodology
from ..language.catalogue import Section, parameters_of
from ..language.checks import Level
from ..language.dates import read_iso_day
from ..language.entries import Entries
from ..language.messages import gettext as _
from ..language.numbers import BadValueError
from ..language.text import clean_text, is_printable
from ..methodologies import METHODOLOGIES
from ..schemes.credits.calendar import MAX_MONITORING_PERIODS, calendar_problems
from .instruments import read_instruments
from .problems import Problem, Problems, ProjectFileError, key_of, place_of
from .records import read_records
from .stand_ins import calculate_leniently
from .syntax import FORMAT, MAX_BYTES, JsonNumber, members, one_of, parse
from .values import ValuesParser

_ABOUT = ("format", "name", "methodology", "host_country", "scale", "details")
_PROJECT = (*_ABOUT, "instruments", "fixed", "crediting_periods")
_CREDITING = ("kind", "start", "years", "fixed", "design", "estimate", "monitoring_periods")
_PERIOD = ("start", "end", "edition", "values", "notes", "explanations")
# Stands in for a date that could not be read, so that the values can still be checked.
_SOME_DAY = date(2000, 1, 1)


def parse_project(content: bytes, limit: int = MAX_BYTES) -> ProjectInputs:
    """Read a file for import. It must be well formed, but its periods may be unfinished."""
    parser = _Parser()
    project = parser.project(parse(content, limit))
    if parser.problems:
        raise ProjectFileError(*parser.problems)
    return project


def calculate_file(content: bytes) -> tuple[ProjectInputs, list[PeriodResult]]:
    """Read and calculate a file for the commands, where every period must give a result."""
    parser = _Parser()
    project = parser.project(parse(content))
    project, results = calculate_leniently(project)
    refused = {(problem.place, problem.key) for problem in parser.problems}
    problems = list(parser.problems)
    for result in results:
        for check in result.problems:
            place, key = _where(result, check.address.key), key_of(check.address)
            # A refused value is also a missing one; saying it once is enough.
            said = (place, key) in refused or (place, key.partition(".")[0]) in refused
            if check.level is Level.ERROR or not said:
                problems.append(Problem(place, key, check.message))
    if problems:
        raise ProjectFileError(*problems)
    return project, results


def _where(result: PeriodResult, key: str) -> str:
    project = result.project
    if key in parameters_of(project.methodology.fixed_for_project):
        return place_of()
    if key in parameters_of(project.methodology.fixed_for_crediting):
        return place_of(crediting=project.crediting_periods.index(result.crediting) + 1)
    return place_of(period=result.number)


def _small_number(raw: object) -> int | None:
    text = raw.text if isinstance(raw, JsonNumber) else raw
    whole = re.fullmatch(r"\s*(\d{1,2})(\.0+)?\s*", text) if isinstance(text, str) else None
    return int(whole[1]) if whole else None


class _Parser:
    def __init__(self) -> None:
        self.problems = Problems()
        self.periods_read = 0
        self.calendar_is_readable = True

    def project(self, raw: object) -> ProjectInputs:
        place = place_of()
        top = members(raw, _PROJECT, self.problems, place)
        if top is None:
            raise ProjectFileError(*self.problems)
        if top.get("format") != FORMAT:
            self.problems.add(place, "format", _("Must be “%s”.") % FORMAT)
        name = self._text(top.get("name"), place, "name", one_line=True)
        if top.get("name") is None or (isinstance(top["name"], str) and not top["name"].strip()):
            self.problems.add(place, "name", _("Missing. The project needs a name."))
        country = str(top.get("host_country")).strip().upper()
        if country not in country_names():
            message = _("Must be a two-letter ISO country code, such as TH or VN.")
            self.problems.add(place, "host_country", message)
        methodology = METHODOLOGIES.get(str(top.get("methodology")).strip().lower())
        if methodology is None:
            self.problems.add(place, "methodology", one_of(top.get("methodology"), METHODOLOGIES))
            raise ProjectFileError(*self.problems)
        details = self._texts(top, "details", PROJECT_DETAILS, place)
        fixed = self._values(top, "fixed", methodology.fixed_for_project, place)
        listed = self._list(top.get("crediting_periods"), place, "crediting_periods")
        if top.get("crediting_periods") == []:
            self.problems.add(place, "crediting_periods", _("At least one is needed."))
        creditings = tuple(
            self._crediting(item, methodology, place_of(crediting=number))
            for number, item in enumerate(listed, 1)
        )
        self._check_calendar(creditings)
        scale = str(top.get("scale", SCALES[0])).strip().lower()
        if scale not in SCALES:
            self.problems.add(place, "scale", one_of(scale, SCALES))
        instruments = read_instruments(top.get("instruments", []), methodology, self.problems)
        return ProjectInputs(
            name, methodology, country, fixed, creditings, details, scale, instruments
        )

    def _crediting(self, raw: object, methodology: Methodology, place: str) -> CreditingInputs:
        found = members(raw, _CREDITING, self.problems, place) or {}
        kinds = {kind.value: kind for kind in CreditingKind}
        kind = kinds.get(str(found.get("kind")).strip().lower())
        if kind is None:
            self._bad_calendar(place, "kind", one_of(found.get("kind"), kinds))
        start = self._date(found, "start", place)
        years = self._years(found.get("years"), place)
        fixed = self._values(found, "fixed", methodology.fixed_for_crediting, place)
        listed = self._list(found.get("monitoring_periods", []), place, "monitoring_periods")
        periods = tuple(self._period(item, methodology) for item in listed)
        design = self._values(found, "design", methodology.design.sections, place)
        estimate = self._values(found, "estimate", methodology.for_estimates.monitored, place)
        kind = kind or CreditingKind.RENEWABLE
        return CreditingInputs(kind, start, years, fixed, periods, design, estimate)

    def _period(self, raw: object, methodology: Methodology) -> PeriodInputs:
        self.periods_read += 1
        place = place_of(period=self.periods_read)
        kinds = dict(ChainMap(*(known.record_kinds for known in METHODOLOGIES.values())))
        found = members(raw, (*_PERIOD, *kinds), self.problems, place) or {}
        for key in found.keys() & kinds.keys() - methodology.record_kinds.keys():
            message = _("This methodology takes no %s.") % _(kinds[key].title).lower()
            self.problems.add(place, key, message)
        warnings = found.get("explanations")
        explained = set(filter(is_printable, warnings)) if isinstance(warnings, dict) else ()
        return PeriodInputs(
            start=self._date(found, "start", place),
            end=self._date(found, "end", place),
            values=self._values(found, "values", methodology.monitored, place),
            notes=self._texts(found, "notes", PERIOD_NOTES, place),
            explanations=self._texts(found, "explanations", explained, place),
            records={
                key: records
                for key, kind in methodology.record_kinds.items()
                if key in found
                and (records := read_records(kind, found[key], self.problems, place))
            },
            edition=self._edition(found.get("edition"), methodology, place),
        )

    def _edition(self, raw: object, methodology: Methodology, place: str) -> int | None:
        editions, edition = range(1, methodology.edition + 1), _small_number(raw)
        if raw is not None and edition not in editions:
            self.problems.add(place, "edition", one_of(None, [str(number) for number in editions]))
            return None
        return edition

    def _check_calendar(self, creditings: tuple[CreditingInputs, ...]) -> None:
        if not self.calendar_is_readable:
            return
        for crediting, period, key, message in calendar_problems(creditings):
            place = place_of(crediting, period)
            self.problems.add(place, key, message)

    def _bad_calendar(self, place: str, key: str, message: str) -> None:
        self.calendar_is_readable = False
        self.problems.add(place, key, message)

    def _date(self, found: Mapping[str, object], key: str, place: str) -> date:
        try:
            return read_iso_day(str(found.get(key)))
        except BadValueError as error:
            self._bad_calendar(place, key, str(error))
            return _SOME_DAY

    def _years(self, raw: object, place: str) -> int:
        if (years := _small_number(raw)) is not None:
            return years
        self._bad_calendar(place, "years", _("Must be a whole number of years, at most 10."))
        return 1

    def _list(self, raw: object, place: str, key: str) -> list[object]:
        if not isinstance(raw, list):
            self._bad_calendar(place, key, _("Must be a list, in [ ]."))
            return []
        if len(raw) + self.periods_read > MAX_MONITORING_PERIODS:
            message = _("A project has at most %(limit)d monitoring periods.")
            self._bad_calendar(place, key, message % {"limit": MAX_MONITORING_PERIODS})
            return []
        return raw

    def _values(
        self, found: Mapping[str, object], key: str, sections: tuple[Section, ...], place: str
    ) -> Entries:
        if key not in found:
            return {}
        return ValuesParser(place, self.problems).read(found[key], parameters_of(sections), key)

    def _texts(
        self, found: Mapping[str, object], key: str, known: Collection[str], place: str
    ) -> dict[str, str]:
        given = (key in found and members(found[key], known, self.problems, place, key)) or {}
        return {name: self._text(raw, place, f"{key}.{name}") for name, raw in given.items()}

    def _text(self, raw: object, place: str, key: str, *, one_line: bool = False) -> str:
        try:
            if raw is not None and not isinstance(raw, str):
                raise BadValueError(_("Must be text, in quotes."))
            return clean_text(raw or "", one_line=one_line)
        except BadValueError as error:
            self.problems.add(place, key, str(error))
            return ""
