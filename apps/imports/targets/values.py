from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.context import Context, MissingError
from apps.calculation.language.entries import BLANK, NO_ROWS, Address, Entry, row_ids, row_names
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.messages import gettext_noop
from apps.calculation.language.numbers import BadValueError, NumberFormat
from apps.calculation.language.parameters import Choice, Number, Parameter, Table, Text, YesNo
from apps.calculation.language.text import clean_name, clean_text
from apps.calculation.language.units import read_unit
from apps.calculation.project_file.syntax import one_of, suggestion
from apps.calculation.records.monthly import amount_in
from apps.calculation.records.tables import Column, Rows
from apps.calculation.records.validation import REFUSED

from ..formats.sheets import Cell
from ..parser.cells import is_gap, read_number, text_of
from ..parser.headings import Shape, words
from ..parser.rows import RowParser
from ..parser.table import Table as ParsedTable
from .base import Change, Explained, Export, ImportTarget, Mode, Tally

COLUMNS = (
    Column(
        "parameter", gettext_noop("Parameter"), read=clean_name, required=True, aliases=("key",)
    ),
    Column("row", gettext_noop("Row name"), read=clean_name),
    Column("value", gettext_noop("Value"), required=True),
    Column(
        "unit",
        gettext_noop("Unit"),
        read=clean_name,
        told_by=read_unit,
        aliases=(
            "units",
            "uom",
            "unit of measure",
            "หน่วย",
            "đơn vị",
            "đơn vị tính",
            "đvt",
            "unid",
            "unidade",
        ),
    ),
    Column("source", gettext_noop("Source"), read=clean_text),
    Column("comment", gettext_noop("Comment"), read=clean_text),
)
_YES_NO = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def _catalogue(methodology: Methodology) -> dict[str, Parameter]:
    """Name each value as a file does: `electricity`, or `fuels.amount` for a table's column."""
    found: dict[str, Parameter] = {}
    for key, parameter in methodology.monitored_parameters.items():
        found[key] = parameter
        if isinstance(parameter, Table):
            found |= {f"{key}.{column.key}": column for column in parameter.columns[1:]}
    return found


def _entry(parameter: Parameter, cell: Cell, unit: str, number_format: NumberFormat) -> Entry:
    text = text_of(cell)
    match parameter:
        case Number():
            amount, own_unit = read_number(cell, number_format)
            return parameter.entry(Decimal(f"{amount:f}"), own_unit or unit)
        case YesNo() if text.lower() in _YES_NO:
            return Entry(_YES_NO[text.lower()])
        case Choice():
            for option, label in parameter.options.items():
                if words(text) in (words(option), words(label)):
                    return Entry(option)
            raise BadValueError(one_of(text, parameter.options))
        case Text():
            return Entry(clean_text(text, one_line=parameter.one_line))
        case Table() if text.lower() == NO_ROWS:
            return Entry(NO_ROWS)
    raise BadValueError(one_of(text, ("yes", "no") if isinstance(parameter, YesNo) else (NO_ROWS,)))


def _remark_on_number(
    table: ParsedTable, position: int, parameter: Parameter, entry: Entry, line: dict[str, str]
) -> None:
    if not (isinstance(parameter, Number) and parameter.unit and entry.given):
        return
    remark = ""
    if parameter.unit == "%" and entry.given <= 1 and "%" not in line["value"]:
        remark = (
            _("Taken as %s.") % parameter.show(entry.given)
            + " "
            + parameter.fraction_hint(entry.given)
        )
    elif not line["unit"] and line["value"][-1].isdigit():
        remark = _("No unit is given, so it is taken as %s.") % parameter.show(entry.given)
    if remark:
        table.remarks[row := table.rows[position]] = remark
        table.notes.append(f"{_('Line %d') % table.line(row)}: {remark}")


def _written(entry: Entry) -> str | Decimal:
    if isinstance(entry.value, bool):
        return "yes" if entry.value else "no"
    return (entry.value or "") if entry.given is None else entry.given


class ValuesTarget(ImportTarget):
    key = "values"
    title = gettext_noop("The period's values")
    help = gettext_noop("One row for each value, with its unit and source, instead of the forms.")
    tallied = gettext_noop("Values")

    def shape(self, draft: PeriodResult) -> Shape:
        return Shape(columns=COLUMNS, identifier="parameter")

    def read(self, parser: RowParser, draft: PeriodResult) -> Rows:
        given = parser.read()
        if not (given.columns and (heading := parser.table.heading("value"))):
            return given
        catalogue = _catalogue(draft.project.methodology)
        names = {words(listed.label): key for key, listed in catalogue.items() if not listed.table}
        names |= {words(key): key for key in catalogue}
        good: dict[tuple[str, str], list[str]] = {}
        cells, unused = parser.table.cells(heading), {}
        for index in range(len(given)):
            line = {column.key: "" for column in COLUMNS}
            line |= {key: cells[index] for key, cells in given.columns.items()}
            key, column = names.get(words(line["parameter"]), ""), "parameter"
            if isinstance(catalogue.get(key), Number | YesNo) and is_gap(cells[index]):
                line["value"] = ""
            if not (line["value"] or line["source"] or line["comment"]):
                unused[parser.table.rows[index]] = _("No value")
            if REFUSED in line.values() or parser.table.rows[index] in unused:
                continue
            try:
                if not key:
                    message = _("Unknown parameter.")
                    raise BadValueError(message + suggestion(line["parameter"], catalogue))
                if bool(catalogue[key].table) != bool(line["row"]):
                    message = _("A table's values need a row name, and no others have one.")
                    raise BadValueError(message)
                if (key, line["row"].casefold()) in good:
                    raise BadValueError(_("This value is given more than once."))
                column, cell = "value", cells[index]
                unit, style = line["unit"], parser.number_format
                entry = _entry(catalogue[key], cell, unit, style) if line["value"] else BLANK
            except BadValueError as error:
                parser.refuse(index, column, str(error))
            else:
                _remark_on_number(parser.table, index, catalogue[key], entry, line)
                written = _written(entry)
                value = f"{written:f}" if isinstance(written, Decimal) else written
                row = [key, line["row"], value, entry.unit, line["source"], line["comment"]]
                good[key, line["row"].casefold()] = row
        parser.table.set_aside(unused)
        if not good and not parser.table.problems:
            parser.refuse(None, "value", _("No value is filled in."))
        return Rows({c.key: [row[at] for row in good.values()] for at, c in enumerate(COLUMNS)})

    def change(self, rows: Rows, draft: PeriodResult, mode: Mode | None) -> Change:
        """An empty cell leaves what is stored."""
        change, catalogue = Change(dict(draft.period.values)), _catalogue(draft.project.methodology)
        for key, row, value, unit, source, comment in rows:
            parameter = catalogue[key]
            address = Address(key)
            if parameter.table:
                row_id = change.row_named(parameter.table, row)
                address = Address(parameter.table, row_id, parameter.key)
            old = change.entry(address)
            new = _entry(parameter, value, unit, NumberFormat.POINT) if value else old
            is_none = isinstance(parameter, Table) and value
            if is_none and row_ids({**change.stored, **change.writes}, key):
                raise BadValueError(_("“%s” cannot be none while it has rows.") % key)
            if (new.value, new.given, new.unit) != (old.value, old.given, old.unit):
                old = replace(old, value=new.value, given=new.given, unit=new.unit)
                old = replace(old, typed="", unconfirmed=False)
            source, comment = source or old.source, comment or old.comment
            change.writes[address] = replace(old, source=source, comment=comment)
            change.supports += [address] if value else []
        before = (change.stored.get(address, BLANK) for address in change.supports)
        replaced = sum(entry.value is not None or entry.given is not None for entry in before)
        change.tally = Tally(len(change.supports) - replaced, replaced)
        return change

    def figures(self, change: Change, draft: PeriodResult) -> Mapping[Address, object]:
        """An amount has no figure while what converts it is missing."""
        context, figures = Context(change.entries), dict[Address, object]()
        for address in change.supports:
            entry, number = change.entry(address), draft.project.methodology.parameter_at(address)
            if entry.value is not None:
                figures[address] = entry.value
            elif isinstance(number, Number) and entry.given is not None:
                with suppress(MissingError):
                    row = context.in_row(address.row)
                    figures[address] = amount_in(number, row, entry.given, entry.unit, number.unit)
        return figures

    def export(self, draft: PeriodResult) -> Export:
        headings = ["parameter", "description", *(column.key for column in COLUMNS[1:])]
        guide = (
            Explained("parameter", _("Leave it as it is."), "fuels.amount"),
            Explained("description", _("Only to read.")),
            Explained(
                "row",
                _("For a table's value: the row's name. Copy the line for another row."),
                _("Diesel"),
            ),
            Explained("value", _("A number, yes or no, or a word from the description."), "1050"),
            Explained("unit", _("Change it if your number is in another."), "t"),
            Explained("source", _("Where the value comes from."), _("Stock ledger")),
            Explained("comment", _("Anything that the verifier should know.")),
        )
        return Export(headings, list(self._lines(draft)), guide)

    template = export

    def _lines(self, draft: PeriodResult) -> Iterator[list[str | Decimal]]:
        values = draft.period.values
        for key, parameter in _catalogue(draft.project.methodology).items():
            rows = row_names(values, parameter.table) if parameter.table else {}
            places = [Address(parameter.table, row, parameter.key) for row in rows]
            for address in places or [Address(key)]:
                entry = values.get(address, BLANK)
                name, unit = rows.get(address.row, ""), ""
                if isinstance(parameter, Number):
                    unit = entry.unit or draft.earlier.get(address, BLANK).unit or parameter.unit
                label = _(parameter.label) + (f" (ID {parameter.id})" if parameter.id else "")
                if isinstance(parameter, Choice):
                    label += f": {', '.join(parameter.options)}"
                yield [key, label, name, _written(entry), unit, entry.source, entry.comment]
