"""Arranges an entry page's values, messages and unsaved typing for the form's templates."""

import secrets
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.calculation.engine.derivations import Derivation
from apps.calculation.language.catalogue import Section
from apps.calculation.language.checks import Check, Level
from apps.calculation.language.context import Context, MissingError
from apps.calculation.language.entries import BLANK, Address, Entry, counterpart, row_ids
from apps.calculation.language.numbers import BadValueError, OtherFormatError, show
from apps.calculation.language.parameters import Choice, Default, Number, Parameter, Table, YesNo
from apps.calculation.language.units import with_unit

from ..merge import Merge
from .pages import EntryPage
from .typed import Typed, entry_digest


def describe(parameter: Parameter, entry: Entry) -> str:
    """Return an entry's value in the unit that it was given in."""
    if entry.given is not None:
        return with_unit(show(entry.given), entry.unit)
    return "" if entry.value is None else parameter.show(entry.value)


@dataclass
class Field:
    parameter: Parameter
    address: Address
    entry: Entry
    typed: Typed
    applies: bool
    optional: bool
    default: Default | None
    earlier: Entry
    checks: list[Check]
    error: BadValueError | None
    in_conflict: bool
    derivation: Derivation
    used: Entry  # after records and corrections
    files: int
    counts: str
    rows: list["Row"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return str(self.address)

    @property
    def html_id(self) -> str:
        return self.name.replace(".", "-")

    @property
    def template(self) -> str:
        kind = Choice.kind if isinstance(self.parameter, YesNo) else self.parameter.kind
        return f"monitoring/entry/{kind}.html"

    @property
    def is_invalid(self) -> bool:
        return bool(self.error) or any(check.level is Level.ERROR for check in self.checks)

    @property
    def lacks_source(self) -> bool:
        return any(check.code == "source" for check in self.checks)

    @property
    def is_shown(self) -> bool:
        return self.applies or self.is_invalid or self.in_conflict

    @property
    def options(self) -> dict[str, str]:
        if isinstance(self.parameter, Choice):
            return {key: _(label) for key, label in self.parameter.options.items()}
        return {"yes": _("Yes"), "no": _("No")}

    @property
    def units(self) -> list[str]:
        assert isinstance(self.parameter, Number)
        offered = (*self.parameter.units, *(known.unit for known in self.parameter.references))
        return list(dict.fromkeys((*offered, self.typed.unit or self.parameter.unit)))

    @property
    def stored_value(self) -> str:
        return describe(self.parameter, self.entry)

    @property
    def stored_digest(self) -> str:
        return entry_digest(self.entry)

    @property
    def earlier_value(self) -> str:
        earlier = self.earlier
        if earlier.given is not None and isinstance(self.parameter, Number):
            is_as_given = self.parameter.converted(earlier.given, earlier.unit) == earlier.value
            earlier = earlier if is_as_given else Entry(earlier.value)
        return describe(self.parameter, earlier)

    @property
    def used_value(self) -> str:
        return describe(self.parameter, Entry(self.used.value))

    @property
    def is_stored(self) -> bool:
        return self.used.value is not None or self.entry != BLANK or bool(self.rows)

    @property
    def default_value(self) -> str:
        return self.parameter.show(self.default.value) if self.default else ""

    @property
    def converted(self) -> str:
        """The stored number, if that is not simply what stands in the box."""
        entry = self.entry
        if not isinstance(self.parameter, Number) or not isinstance(entry.value, Decimal):
            return ""
        as_typed = entry.typed.removesuffix(entry.unit).strip() in ("", show(entry.given or 0))
        is_plain = as_typed and entry.unit == self.parameter.unit
        return "" if is_plain else self.parameter.show(entry.value)

    @property
    def question(self) -> str:
        return show(self.error.meant) if isinstance(self.error, OtherFormatError) else ""


class Row(NamedTuple):
    key: str
    id: str
    cells: list[Field]
    was_kept: bool


class Group(NamedTuple):
    section: Section
    fields: list[Field]

    @property
    def is_untouched(self) -> bool:
        """Whether the section holds only untouched defaults, so the form can fold it away."""
        untouched = (own.default and own.entry == BLANK and not own.error for own in self.fields)
        return len(self.fields) > 3 and all(untouched)


class Layout:
    """A page's fields. `unsaved` names those whose typing must stay in their boxes."""

    def __init__(
        self,
        page: EntryPage,
        merge: Merge,
        typed: Mapping[Address, Typed],
        unsaved: Collection[Address],
    ) -> None:
        self.page, self.merge, self.typed, self.unsaved = page, merge, typed, unsaved
        self.result = page.result()
        self.context = self.result.context
        self.evidence = page.statement().evidence_for
        self.earlier = page.earlier
        self.checks: defaultdict[Address, list[Check]] = defaultdict(list)
        checks = page.checks()
        self.owed = {check.address for check in checks if check.level is Level.TO_SUBMIT}
        # One demand that several fields can meet is made once, at the last of them.
        once = {check.code == "nothing-new" or check: check for check in checks}
        for check in once.values():
            self.checks[check.address].append(check)
        self.groups = []
        for section in page.sections:
            fields = [self._field(parameter, self.context) for parameter in section.parameters]
            self.groups.append(Group(section, fields))

    @property
    def fields(self) -> list[Field]:
        top = [value for group in self.groups for value in group.fields]
        return top + [cell for table in top for row in table.rows for cell in row.cells]

    def new_row(self, key: str) -> Row | None:
        for table in self.fields:
            if table.name == key and isinstance(table.parameter, Table):
                table.rows.append(self._row(table.parameter, secrets.token_hex(4)))
                return table.rows[-1]
        return None

    def _field(self, parameter: Parameter, context: Context) -> Field:
        address = parameter.address(context)
        entry = self.result.entered.get(address, BLANK)
        derivation = self.result.derivations.get(address, Derivation())
        at = counterpart(address, context.entries, self.earlier)
        earlier = self.earlier.get(at, BLANK) if at else BLANK
        typed = Typed.stored(entry, usual_unit=earlier.unit)
        if address in self.unsaved:
            typed = self.typed[address]
        elif address in self.typed and entry.given is None:
            typed = replace(typed, unit=self.typed[address].unit)
        return Field(
            parameter=parameter,
            address=address,
            entry=entry,
            typed=typed,
            applies=self._applies(parameter, context),
            optional=bool(parameter.optional.answer(context)) and address not in self.owed,
            default=parameter.default_in(context),
            earlier=earlier,
            checks=[check for check in self.checks[address] if _is_for_the_field(check, entry)],
            error=self.merge.errors.get(address),
            in_conflict=address in self.merge.conflicts,
            derivation=derivation,
            used=context.entry(address),
            files=len(self.evidence(str(address))),
            counts=parameter.count_noun(context) if isinstance(parameter, Number) else "",
            rows=self._rows(parameter) if isinstance(parameter, Table) else [],
        )

    def _applies(self, parameter: Parameter, context: Context) -> bool:
        try:
            return parameter.when.holds(context)
        except MissingError as error:
            # Wait for a question on this same form; do not wait for a number or another page.
            waits_for = self.page.parameters.get(error.address.key)
            return not isinstance(waits_for, Choice | YesNo | Table)

    def _rows(self, table: Table) -> list[Row]:
        unsaved = (at.row for at in self.typed if at.key == table.key and at in self.unsaved)
        rows = dict.fromkeys((*row_ids(self.context.entries, table.key), *filter(None, unsaved)))
        return [self._row(table, row) for row in rows]

    def _row(self, table: Table, row: str) -> Row:
        cells = [self._field(column, self.context.in_row(row)) for column in table.columns]
        return Row(table.key, row, cells, was_kept=Address(table.key, row) in self.merge.kept_rows)


def _is_for_the_field(check: Check, entry: Entry) -> bool:
    """An empty box speaks for itself, and a carried value has its own tick box."""
    if check.level is Level.TO_SUBMIT:
        return check.code != "unconfirmed"
    return check.level is not Level.MISSING or bool(entry.months)
