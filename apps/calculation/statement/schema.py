"""Everything there is to say about one period, as plain data.

Results pages and reports are drawn from a statement alone. Submitting stores one, so what a
verifier read stays as it was when the catalogue, the equations or the wording change.
Stored statements must always decode: add fields with defaults, and never remove or rename one.
"""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal

import msgspec
from msgspec import Struct

from ..engine.figures import Figures, figures_from_json
from ..engine.inputs import CreditingKind
from ..engine.instruments import Gap, Instrument
from ..engine.sales import Buyer
from ..language.checks import Level
from ..language.dates import Span
from ..language.entries import Address
from ..language.trace import Step
from ..records.tables import Account, Fill
from .design import StatedDesign, StatedRequirement
from .values import StatedCheck, StatedParameter, StatedRow, StatedValue

LINE_DIAGRAM = "line_diagram"  # in place of an address, for an uploaded one


class StatedChapter(Struct, frozen=True):
    title: str
    total: str
    steps: tuple[str, ...]


class StatedInterpretation(Struct, frozen=True):
    id: str
    published: str
    applied: str


class StatedProject(Struct, frozen=True):
    name: str
    host_country: str
    details: dict[str, str]
    methodology: str
    methodology_title: str
    methodology_status: str
    id_note: str
    scale: str
    country_code: str


class StatedCrediting(Struct, frozen=True):
    number: int
    kind: CreditingKind
    years: int
    start: date
    end: date


class StatedRecords(Struct, frozen=True):
    kind: str
    title: str
    count: int
    digest: str
    fills: tuple[Fill, ...]
    totals: dict[str, Decimal]  # a survey's by column, the deliveries' by verdict
    coverage: Decimal | None = None  # %
    edited: int = 0  # changes made by hand since the import
    accounts: tuple[Account, ...] = ()


class StatedInstrument(Struct, frozen=True):
    instrument: Instrument  # with the calibrations that bear on the period
    gaps: tuple[Gap, ...]

    @property
    def uncovered_days(self) -> int:
        return sum(gap.span.days for gap in self.gaps)

    @property
    def unsettled_gaps(self) -> list[Gap]:
        return [gap for gap in self.gaps if not self.instrument.has_result_after(gap)]


class StatedFile(Struct, frozen=True):
    id: int
    name: str
    size: int
    sha256: str
    media_type: str
    addresses: tuple[str, ...]  # of the values, rows and tables that it supports
    purposes: tuple[str, ...]  # the same in words, and any other use such as a certificate


class StatedFlow(Struct, frozen=True):
    label: str
    is_output: bool
    ids: str
    instruments: tuple[int, ...]


class Cause(Struct, frozen=True):
    name: str
    tonnes: Decimal


class StatedChange(Struct, frozen=True, omit_defaults=True):
    """Something that changed since the last opinion, and bears on the period."""

    topic: str
    name: str
    before: str
    after: str
    who: str
    at: datetime
    note: str = ""
    tonnes: Decimal | None = None  # on the reductions that count


class Statement(Struct, frozen=True):
    project: StatedProject
    crediting: StatedCrediting
    number: int
    start: date
    end: date
    notes: dict[str, str]
    figures: Figures
    parameters: tuple[StatedParameter, ...]
    steps: dict[str, Step]
    chapters: tuple[StatedChapter, ...]  # the last gives the result
    sources: tuple[str, ...]
    checks: tuple[StatedCheck, ...]
    requirements: tuple[StatedRequirement, ...]
    interpretations: tuple[StatedInterpretation, ...] = msgspec.field(name="readings")
    explanations: dict[str, str]
    records: dict[str, StatedRecords]
    instruments: tuple[StatedInstrument, ...]
    buyers: tuple[Buyer, ...]
    buyers_must_confirm: bool
    flows: tuple[StatedFlow, ...]
    evidence: tuple[StatedFile, ...] = ()
    previous_reductions: Decimal | None = None
    causes: tuple[Cause, ...] = ()  # of the change from those
    design: StatedDesign | None = None  # if set, the period is a design's first estimated year
    # None in a statement that does not record these.
    changes: tuple[StatedChange, ...] | None = None
    has_validated_design: bool | None = None

    @property
    def edition(self) -> int:
        return self.figures.edition

    @property
    def result(self) -> Step | None:
        return self.steps.get(self.chapters[-1].total)

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def relevant(self) -> list[StatedParameter]:
        """The parameters that apply, less the optional extras that nobody filled in."""
        in_order = sorted(self.parameters, key=lambda parameter: parameter.tier != "period")
        applying = (parameter for parameter in in_order if parameter.applies)
        return [p for p in applying if p.value.origin != "absent" or p.required or p.value.id]

    @property
    def problems(self) -> list[StatedCheck]:
        return self.at(Level.MISSING, Level.ERROR)

    @property
    def warnings(self) -> list[StatedCheck]:
        return self.at(Level.WARNING)

    @property
    def not_applicable(self) -> list[StatedCheck]:
        return self.at(Level.NOT_APPLICABLE)

    @property
    def unsettled_gaps(self) -> list[Gap]:
        """The days whose correction no late calibration has borne out."""
        return [gap for instrument in self.instruments for gap in instrument.unsettled_gaps]

    @property
    def operands(self) -> set[str]:
        """The addresses of the numbers that enter a formula, and the keys of their tables."""
        terms = (leaf for step in self.steps.values() for leaf in step.formula.leaves())
        found = {term.key for term in terms if term.op in ("input", "sum")}
        return found | {Address.parse(address).key for address in found}

    @property
    def instruments_in_use(self) -> list[StatedInstrument]:
        """Those that measure a value which the period has."""
        values = (v for of, _row, v in self.values() if of.applies and v.origin == "entered")
        return [self.instruments[at] for at in {at for value in values for at in value.instruments}]

    def at(self, *levels: Level) -> list[StatedCheck]:
        return [check for check in self.checks if check.level in levels]

    def values(self) -> Iterator[tuple[StatedParameter, StatedRow | None, StatedValue]]:
        for parameter in self.parameters:
            yield parameter, None, parameter.value
            for row in parameter.rows:
                yield from ((parameter, row, cell) for cell in row.cells)

    def named_values(self) -> dict[str, tuple[str, StatedValue]]:
        """Return values and rows by address, each with a name that includes its row's."""
        named = {}
        for _parameter, row, value in self.values():
            if row:
                named[row.address] = (row.name, StatedValue(row.address, row.name, "entered"))
            named[value.address] = (f"{row.name}: {value.label}" if row else value.label, value)
        return named

    def to_check(self) -> Iterator[tuple[StatedParameter, str, StatedValue]]:
        """Yield each value that is there and applies, with its name, for a verifier."""
        flagged = {check.address for check in self.checks}
        for parameter in self.relevant:
            value = parameter.value
            is_plain = value.origin != "absent" and not parameter.rows
            if is_plain or value.source or value.comment or value.address in flagged:
                yield parameter, value.label, value
            for row in parameter.rows:
                for cell in row.cells:
                    if cell.origin != "absent":
                        yield parameter, f"{row.name}: {cell.label}", cell

    def explanation_of(self, check: StatedCheck) -> str:
        sentence = next(filter(check.was_worded, self.explanations), "")
        return self.explanations.get(check.identity) or self.explanations.get(sentence, "")

    def outdated_explanation_of(self, check: StatedCheck) -> str:
        """Return what was said of the same warning while its numbers were others."""
        current = {warning.identity for warning in self.warnings}
        outdated = (key for key in self.explanations if key not in current)
        return next((self.explanations[k] for k in outdated if k.startswith(check.kind)), "")

    def named_instruments(self) -> dict[str, StatedInstrument]:
        """Return the instruments by the address that a check mark or a finding gives them."""
        return {f"instrument-{at}": instrument for at, instrument in enumerate(self.instruments, 1)}

    def edits_behind(self, value: StatedValue) -> int:
        """Count the changes by hand to the records that a value comes from."""
        return self.records[value.records].edited if value.records in self.records else 0

    def remarks_on(self, address: str) -> list[StatedCheck]:
        return [c for c in self.checks if c.address == address and c.level is not Level.MISSING]

    def lacks_evidence(self) -> list[StatedValue]:
        """Return values that the participants entered, and that no file supports."""
        entered = (value for *_place, value in self.to_check() if value.origin == "entered")
        return [value for value in entered if not self.evidence_for(value.address)]

    def evidence_for(self, address: str) -> list[StatedFile]:
        """A file on a row or a table supports each value in it."""
        places = set(map(str, Address.parse(address).enclosing))
        return [file for file in self.evidence if not places.isdisjoint(file.addresses)]


def encode(stated: Statement | Figures) -> str:
    return msgspec.json.encode(stated, enc_hook=vars).decode()


def decode(text: str) -> Statement:
    return msgspec.json.decode(text, type=Statement, dec_hook=figures_from_json)


def decode_figures(text: str) -> Figures:
    return msgspec.json.decode(text, type=Figures, dec_hook=figures_from_json)
