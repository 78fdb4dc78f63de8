"""An invented plant on cane juice that keeps its year month by month. Its dates follow today's."""

import json
from datetime import date
from decimal import Decimal
from importlib.resources import files
from random import Random
from typing import Any

from django.core.files.base import ContentFile

from apps.calculation.language.dates import DAY, Span, end_of_years, month_name
from apps.calculation.language.entries import Address, Month
from apps.calculation.language.months import month_key
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.months.merge import MonthEdit, Place
from apps.monitoring.services.evidence import attach
from apps.monitoring.services.periods import add_period
from apps.monitoring.services.values import save_months
from apps.monitoring.snapshots import statement_for_submission
from apps.verification.models import Outcome
from apps.verification.services.decisions import decide
from apps.verification.services.submissions import explain, submit

from .invented import paper
from .plant import Team, confirm_by_letter

MONTHS_OVER = 8  # of the second year. The last of them is still due.
# The factory's load in percent, from January. It stands still in September and October.
_LOAD = (100, 100, 100, 95, 90, 85, 80, 55, 0, 0, 60, 95)
METERED = {
    "ethanol_used": ("Ethanol sold for transport", "l"),
    "ethanol_produced": ("Ethanol produced", "kl"),
    "cane_used": ("Cane over the weighbridge", "t"),
    "fuels.1.amount": ("Fuel oil", "l"),
    "grid_electricity": ("Electricity from the grid", "kWh"),
    "captive_power.1.generated": ("Own electricity used", "kWh"),
    "power_sold": ("Electricity sold", "kWh"),
}


def bills(month: Span) -> dict[str, int]:
    """Make up a month's amounts, in the units of `METERED`."""
    draw, load = Random(month_key(month)).randint, _LOAD[month.start.month - 1]
    produced = load * draw(3450, 3550) // 100
    amounts = (
        draw(2380, 2480) * 1000,
        produced,
        produced * draw(1300, 1340) // 100,
        load * draw(225, 250),
        draw(78_000, 92_000),
        load * draw(6800, 7200),
        load * draw(2300, 2600),
    )
    return dict(zip(METERED, amounts, strict=True))


def statement_of(month: Span) -> "ContentFile[bytes]":
    amounts = bills(month)
    lines = (f"{name}: {amounts[key]:,} {unit}" for key, (name, unit) in METERED.items())
    return paper(f"Bills for {month_name(month.start)}", *lines)


def project_file(today: date) -> bytes:
    """Give the plant with its first year's yearly values, and as yet no readings."""
    year, month = divmod(today.year * 12 + today.month - 1 - 12 - MONTHS_OVER, 12)
    first = Span(start := date(year, month + 1, 1), end_of_years(start, 1))
    text = files(__package__).joinpath("juice-plant.json").read_text("utf-8")
    document: dict[str, Any] = json.loads(text)
    crediting = document["crediting_periods"][0] | {"start": str(first.start)}
    (period,) = crediting["monitoring_periods"]
    period |= {"start": str(first.start), "end": str(first.end)}
    sold = sum(bills(month)["ethanol_used"] for month in first.months())
    period["values"]["buyers"] = [{"name": "Example Oil North (invented)", "transport": sold}]
    return json.dumps(document | {"crediting_periods": [crediting]}).encode()


def close_first_year(team: Team) -> MonitoringPeriod:
    staff, verifier = team
    period = MonitoringPeriod.objects.get()
    _keep(team, period, period.span.months())
    warnings = statement_for_submission(period).warnings
    explain(by=staff, period=period, explanations=dict.fromkeys(warnings, "Invented: checked."))
    version = submit(by=staff, submittable=period)
    confirm_by_letter(verifier, version, 0)
    comment = "Invented: the readings agree with the bills."
    decide(by=verifier, version=version, outcome=Outcome.POSITIVE, comment=comment)
    return period


def live_until_today(team: Team) -> None:
    start = close_first_year(team).end + DAY
    period = add_period(by=team.staff, start=start, end=end_of_years(start, 1), carry=True)
    _keep(team, period, period.span.months()[: MONTHS_OVER - 1])


def _keep(team: Team, period: MonitoringPeriod, months: list[Span]) -> None:
    edits = {}
    for month in months:
        for key, amount in bills(month).items():
            reading = Month(month_key(month), METERED[key][1], Decimal(amount))
            edits[Place(Address.parse(key), reading.month)] = MonthEdit(None, reading)
    save_months(by=team.staff, period=period, edits=edits)
    uploads, addresses = map(statement_of, months), map(Address.parse, METERED)
    attach(by=team.staff, submittable=period, uploads=uploads, addresses=addresses)
