"""The sheets of farms and of deliveries, and the formulas that add them up."""

from datetime import date
from decimal import Decimal

from xlsxwriter.utility import xl_col_to_name

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.expressions import Days, Fact
from apps.calculation.records.deliveries import DELIVERIES, TRANSPORT, DeliveredTotal, verdict
from apps.calculation.records.survey import SURVEY, SurveyTotal

from .sheet_writer import Formula, SheetWriter, Value

DATE = "d mmm yyyy"
FARMS, SALES = "Farms", "Deliveries"
_SALES_COLUMNS = [column.key for column in DELIVERIES.columns]


def _range(sheet: str, column: int, count: int) -> str:
    letter = xl_col_to_name(column)
    return f"{sheet}!${letter}$2:${letter}${count + 1}"


def fact_cells(fact: Fact, name: str, result: PeriodResult, row: int) -> list[Value]:
    """Its value and, if it is for certain days, the first and the last in the next two cells."""
    period = result.period
    if isinstance(fact, SurveyTotal) and period.survey:
        summary = period.survey.summary
        ranges = [_range(FARMS, summary.columns.index(key), summary.count) for key in fact.columns]
        text = f"{'SUMPRODUCT' if len(ranges) > 1 else 'SUM'}({','.join(ranges)})"
        return [Value(Formula(text, fact.amount), name, "#,##0.00")]
    if not isinstance(fact, Days | DeliveredTotal):
        return [Value(fact.amount, name)]
    first, last = f"$E${row + 1}", f"$F${row + 1}"
    text = f"{last}-{first}+1"
    if isinstance(fact, DeliveredTotal) and period.deliveries:
        days, litres = (
            _range(SALES, at, period.deliveries.summary.count) for at in (0, len(_SALES_COLUMNS))
        )
        text = f'SUMIFS({litres},{days},">="&{first},{days},"<="&{last})'
    return [
        Value(Formula(text, fact.amount), name, "#,##0"),
        *(Value(day, "", DATE) for day in fact.span),
    ]


def write_farms(sheet: SheetWriter, result: PeriodResult) -> None:
    assert result.period.survey
    rows = result.period.survey.load()
    columns = SURVEY.columns_of(rows.columns)
    sheet.headings(*(column.heading for column in columns))
    for row in rows:
        for index, (column, cell) in enumerate(zip(columns, row, strict=True)):
            if cell:
                sheet.write(index, Decimal(cell) if column.number else cell)
        sheet.row += 1


def write_deliveries(sheet: SheetWriter, result: PeriodResult) -> None:
    assert result.period.deliveries
    columns = result.period.deliveries.load().columns
    sheet.headings(*(column.heading for column in DELIVERIES.columns), "counted (l)")
    as_date, span, host = (
        sheet.styles(num_format=DATE, align="left"),
        result.period.span,
        result.project.host_country,
    )
    for text, buyer, invoice, volume, use, country in zip(
        *(columns[key] for key in _SALES_COLUMNS), strict=True
    ):
        day, at = date.fromisoformat(text), sheet.row + 1
        counts = verdict(day, use, country, span, host) == TRANSPORT
        test = f'AND(A{at}>=period_start,A{at}<=period_end,E{at}="{TRANSPORT}",F{at}=host_country)'
        counted = Formula(f"IF({test},D{at},0)", Decimal(volume if counts else 0))
        sheet.write(0, day, as_date)
        for index, cell in enumerate((buyer, invoice, Decimal(volume), use, country, counted), 1):
            sheet.write(index, cell)
        sheet.row += 1
