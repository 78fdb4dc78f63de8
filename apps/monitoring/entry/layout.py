"""Arranges an entry page's values, messages and unsaved typing for the form's templates."""

import secrets
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from apps.calculation.engine.derivations import Derivation
from apps.calculation.language.checks import Check, Level
from apps.calculation.language.context import Context, MissingError
from apps.calculation.language.entries import BLANK, Address, Entry, counterpart, row_ids
from apps.calculation.language.parameters import Choice, Number, Parameter, Table, YesNo

from ..merge import Merge
from ..models import Citation
from ..progress import is_open
from .fields import Field, Group, Row
from .pages import EntryPage
from .typed import Typed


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
        self.earlier = page.earlier
        cited = Citation.of(page.holder).filter(key__in=page.parameters)
        self.citations = list(cited.select_related("evidence"))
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
        self._settle_buyers()

    @property
    def fields(self) -> list[Field]:
        return [own for group in self.groups for own in group.with_cells]

    @property
    def tables(self) -> dict[str, Field]:
        return {own.name: own for own in self.fields if isinstance(own.parameter, Table)}

    def add_row(self, table: Field) -> Row:
        assert isinstance(table.parameter, Table)
        table.rows.append(self._row(table.parameter, secrets.token_hex(4)))
        return table.rows[-1]

    def offer_rows(self, more_in: str = "") -> "Layout":
        """Give each empty table, and the one named, a blank row to type or paste into."""
        for key, table in self.tables.items():
            if key == more_in or not table.rows:
                self.add_row(table)
        return self

    def _settle_buyers(self) -> None:
        """The list is optional for a result, but a period may owe it or have it from records."""
        sales = self.result.project.methodology.sales
        if not (sales and sales.buyers and (table := self.tables.get(sales.buyers.key))):
            return
        if self.result.period.deliveries and not table.rows:
            table.instead = _("They are taken from the deliveries.")
        if self.result.period.deliveries or (sales.must_confirm and self.page.period):
            table.optional = False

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
        checks = self.checks[address]
        return Field(
            parameter=parameter,
            address=address,
            entry=entry,
            typed=typed,
            applies=self._applies(parameter, context)
            and self._applies(self.page.parameters[address.key], self.context),
            optional=bool(parameter.optional.answer(context)) and address not in self.owed,
            default=parameter.default_in(context),
            earlier=earlier,
            checks=[check for check in checks if _is_for_the_field(check, entry)],
            error=self.merge.errors.get(address),
            in_conflict=address in self.merge.conflicts,
            derivation=derivation,
            used=context.entry(address),
            citations=[cited for cited in self.citations if cited.address == address],
            counts=parameter.count_noun(context) if isinstance(parameter, Number) else "",
            is_needed=any(c.level is Level.MISSING and is_open(c) for c in checks)
            and not entry.months,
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
        address = Address(table.key, row)
        cells = [self._field(column, self.context.in_row(row)) for column in table.columns]
        cited = [cited for cited in self.citations if cited.address.whole_row == address]
        return Row(address, cells, cited, was_kept=address in self.merge.kept_rows)


def _is_for_the_field(check: Check, entry: Entry) -> bool:
    """An empty box speaks for itself, and carried values have their section's tick box."""
    if check.level is Level.TO_SUBMIT:
        return check.code != "unconfirmed"
    return check.level is not Level.MISSING or bool(entry.months) or check.code != "missing"
