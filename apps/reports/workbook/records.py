"""A sheet for each kind of records, and the formulas that add them up."""

from datetime import date
from decimal import Decimal
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.expressions import Days, Fact
from apps.calculation.records.deliveries import DELIVERIES, TRANSPORT, DeliveredTotal, verdict
from apps.calculation.records.survey import Survey, SurveyTotal
from apps.calculation.records.tables import RecordKind, Rows

from .sheet_writer import Formula, SheetWriter, Value

DATE = "d mmm yyyy"


def title_of(kind: RecordKind[Any]) -> str:
    return kind.rows_noun.capitalize()


def _range(kind: RecordKind[Any], column: int, count: int) -> str:
    letter = xl_col_to_name(column)
    return f"{quote_sheetname(title_of(kind))}!${letter}$2:${letter}${count + 1}"


def fact_cells(fact: Fact, name: str, result: PeriodResult, row: int) -> list[Value]:
    """Return a fact's cell and, if it is for certain days, those of the first and the last."""
    period, kinds = result.period, result.project.methodology.record_kinds
    if isinstance(fact, SurveyTotal):
        kind, summary = kinds[fact.kind], period.records[fact.kind].summary
        ranges = [_range(kind, summary.columns.index(key), summary.count) for key in fact.columns]
        text = f"{'SUMPRODUCT' if len(ranges) > 1 else 'SUM'}({','.join(ranges)})"
        return [Value(Formula(text, fact.amount), name, "#,##0.00")]
    if not isinstance(fact, Days | DeliveredTotal):
        return [Value(fact.amount, name)]
    first, last = f"$E${row + 1}", f"$F${row + 1}"
    text = f"{last}-{first}+1"
    if isinstance(fact, DeliveredTotal) and period.deliveries:
        kind, count = kinds[DELIVERIES], period.deliveries.summary.count
        days, counted = (_range(kind, at, count) for at in (0, len(kind.columns)))
        text = f'SUMIFS({counted},{days},">="&{first},{days},"<="&{last})'
    total = Value(Formula(text, fact.amount), name, "#,##0")
    return [total, *(Value(day, "", DATE) for day in fact.span)]


def write_survey(sheet: SheetWriter, survey: Survey, rows: Rows) -> None:
    columns = survey.columns_of(rows.columns)
    sheet.headings(*(column.heading for column in columns))
    for row in rows:
        for index, (column, cell) in enumerate(zip(columns, row, strict=True)):
            if cell:
                sheet.write(index, Decimal(cell) if column.number else cell)
        sheet.row += 1


def write_deliveries(sheet: SheetWriter, kind: RecordKind[Any], result: PeriodResult) -> None:
    columns = result.period.records[kind.key].load().columns
    (unit,) = (column.unit for column in kind.columns if column.number)
    sheet.headings(*(column.heading for column in kind.columns), f"counted ({unit})")
    as_date = sheet.styles(num_format=DATE, align="left")
    span = result.period.span
    host = result.project.host_country
    cells = (columns[column.key] for column in kind.columns)
    for text, buyer, invoice, volume, use, country in zip(*cells, strict=True):
        day, at = date.fromisoformat(text), sheet.row + 1
        counts = verdict(day, use, country, span, host) == TRANSPORT
        test = f'AND(A{at}>=period_start,A{at}<=period_end,E{at}="{TRANSPORT}",F{at}=host_country)'
        counted = Formula(f"IF({test},D{at},0)", Decimal(volume if counts else 0))
        sheet.write(0, day, as_date)
        for index, cell in enumerate((buyer, invoice, Decimal(volume), use, country, counted), 1):
            sheet.write(index, cell)
        sheet.row += 1
