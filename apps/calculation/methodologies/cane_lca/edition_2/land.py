"""Land is charged on a whole year's production, however the year is cut into periods."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import reduce
from operator import add

from msgspec import structs

from ....engine.editions import amend, swap
from ....engine.inputs import setting_of
from ....language.checks import Check, Level
from ....language.conditions import ALWAYS, Question
from ....language.context import Context
from ....language.dates import Span, day_name, project_year
from ....language.entries import Address
from ....language.expressions import (
    BroughtForward,
    Built,
    Days,
    Equation,
    Expression,
    When,
    highest,
)
from ....language.messages import gettext as _
from ....language.messages import gettext_noop
from ....language.numbers import show
from ....language.parameters import AsMeasured, ConservativeDirection
from ....records.monthly import monthly_facts
from ...common import ethanol_produced, opening_stock
from .. import checks, design, leakage
from ..allocation import molasses_per_cane
from ..parameters import feedstock as p
from ..parameters import land
from ..parameters.farms import cane_yield
from ..parameters.sales import ethanol_used

starts_inside_a_year = Question(
    lambda context: setting_of(context).span.start > setting_of(context).year.start,
    "the period starts inside a project year",
)
ends_inside_the_year = Question(
    lambda context: setting_of(context).span.end < setting_of(context).year.end,
    "the period ends before that year does",
)
crosses_an_anniversary = Question(
    lambda context: setting_of(context).span.end > setting_of(context).year.end,
    "the period runs into the next project year",
)

_sold = AsMeasured(ethanol_used)
production = Equation(
    key="P",
    label=gettext_noop("Ethanol that the land had to give"),
    unit="kl",
    formula=When(
        ethanol_produced.given,
        highest(
            AsMeasured(ethanol_produced),
            When(opening_stock.given, _sold - opening_stock, otherwise=_sold),
        ),
        otherwise=_sold,
        why_not=gettext_noop("No production is given, so the ethanol used stands for it."),
    ),
    interpretations=("R10",),
)
_share = p.molasses_ethanol_share
from_juice = When(p.uses_both, production * (1 - _share), otherwise=production)
from_molasses = When(p.uses_both, production * _share, otherwise=production)
own_area = Equation(
    key="own_area",
    symbol="A_own",
    label=gettext_noop("Area behind this period's ethanol"),
    unit="ha",
    formula=(
        When(p.uses_juice, from_juice * p.cane_per_ethanol)
        + When(p.uses_molasses, from_molasses * p.molasses_per_ethanol / molasses_per_cane)
    )
    / cane_yield,
)


def _share_before_the_anniversary(context: Context) -> Expression:
    span, last_day = setting_of(context).span, setting_of(context).year.end
    address = ethanol_produced.address(context)
    readings = monthly_facts(ethanol_produced, address, context.entry(address), span)
    if not any(reading.amount for reading in readings.values()):
        context.notes.append(_BY_DAYS)
        return _days_until(last_day, span)
    before = [
        reading if month.end <= last_day else reading * _days_until(last_day, month)
        for month, reading in readings.items()
        if month.start <= last_day
    ]
    return reduce(add, before) / reduce(add, readings.values())


_BY_DAYS = gettext_noop("There are no monthly readings of production, so it is split by days.")


def _days_until(last_day: date, whole: Span) -> Expression:
    part, label = Span(whole.start, last_day), _("Days %s")
    before = Days.of(part, "d_before", label % part.in_words)
    return before / Days.of(whole, "d_all", label % whole.in_words)


share_before = Equation(
    key="share_before_anniversary",
    symbol="s_before",
    label=gettext_noop("Share of the production that falls in the earlier project year"),
    unit="",
    when=crosses_an_anniversary,
    formula=Built(_share_before_the_anniversary, "its monthly readings, or else its days"),
    interpretations=("R10",),
)
needed_before = BroughtForward(
    key="area_needed_before",
    symbol="A_year",
    label=gettext_noop("Area needed earlier in the project year"),
    unit="ha",
)
earlier_in_the_year = When(starts_inside_a_year, needed_before)
own_in_the_year = When(crosses_an_anniversary, own_area * share_before, otherwise=own_area)
_year_so_far = earlier_in_the_year + own_in_the_year
area_needed = replace(
    leakage.area_needed,
    label=gettext_noop("Area that the year's ethanol needs"),
    formula=When(crosses_an_anniversary, highest(own_area, _year_so_far), otherwise=_year_so_far),
    interpretations=("R10",),
)
needed_so_far = Equation(
    key="area_needed_so_far",
    symbol="A_year,next",
    label=gettext_noop("Area needed so far in the next period's project year"),
    unit="ha",
    formula=When(
        crosses_an_anniversary,
        own_area * (1 - share_before),
        otherwise=When(ends_inside_the_year, _year_so_far),
    ),
)

LARGEST_SHRINKAGE = Decimal("1.5")


def readings_split_the_production(context: Context) -> Iterator[Check]:
    address = ethanol_produced.address(context)
    entry = context.entry(address)
    if crosses_an_anniversary.holds(context) and entry.value and not entry.months:
        message = _(
            "A project year ends on %s, inside this period. Enter the monthly readings, so that "
            "each year bears its own production."
        )
        last_day = day_name(setting_of(context).year.end)
        yield Check(Level.TO_SUBMIT, address, message % last_day, "readings")


def other_causes_fit(context: Context) -> Iterator[Check]:
    """Allow as much as edition 1 did, whose area is that of the sales. An excess gains nothing."""
    for check in checks.other_causes_fit(context):
        added = leakage.area_needed.formula - land.pre_project_cane_area
        if land.area_from_other_causes.above(added).holds(context):
            yield check


def area_suffices(context: Context) -> Iterator[Check]:
    for check in checks.area_suffices(context):
        remark = _("That counts the earlier periods of this project year too.")
        is_cumulative = starts_inside_a_year.holds(context)
        yield (
            structs.replace(check, message=f"{check.message} {remark}") if is_cumulative else check
        )


def deforestation_stays_possible(context: Context) -> Iterator[Check]:
    if not land.deforestation_ruled_out.yes.holds(context):
        return
    address, setting = Address(land.deforestation_ruled_out.key), setting_of(context)
    in_design = Context({**setting.crediting.estimate, **setting.crediting.design})
    if setting.previous and setting.previous.entry(address).value is False:
        message = _("The period before said no. With yes, no added land is charged.")
    elif design.deforestation.yes.answer(in_design) or in_design.entry(address).value is False:
        message = _("The design does not rule it out. With yes, no added land is charged.")
    else:
        return
    yield Check.warning("deforestation-now-ruled-out", address, message)


def earlier_area_is_plausible(context: Context) -> Iterator[Check]:
    before = land.pre_project_cane_area.value(context)
    now = max(land.cane_area.value(context), area_needed.value(context))
    if before > now * LARGEST_SHRINKAGE:
        message = _(
            "This is over 1.5 times the %s ha that supply the project now. Only land that "
            "supplies the project belongs here, since none of it is ever charged."
        )
        address = land.pre_project_cane_area.address(context)
        yield Check.warning("large-earlier-area", address, message % show(now, 2), before, now)


def year_will_fit(context: Context) -> Iterator[Check]:
    span = setting_of(context).span
    days_left = (project_year(setting_of(context).crediting.start, span.end).end - span.end).days
    if not days_left:
        return
    expected = needed_so_far.value(context) + own_area.value(context) / span.days * days_left
    if expected > (before := land.pre_project_cane_area.value(context)):
        message = _(
            "At this period's daily rate, the whole project year will need %(expected)s ha, more "
            "than the %(before)s ha from before the project. Added land is charged once, when it "
            "is reached, unless deforestation is ruled out."
        ) % {"expected": show(expected, 2), "before": show(before, 2)}
        yield Check.warning("year-needs-land", land.cane_area.address(context), message, expected)


REVISIONS = (
    swap(leakage.area_needed, production, own_area, share_before, area_needed),
    amend(
        land.cane_area,
        hint=gettext_noop("The whole supplying area of a year, however short the period is."),
        conservative_direction=ConservativeDirection.HIGHER,
        keeps_larger=True,
    ),
    amend(land.pre_project_cane_area, needs_source=ALWAYS),
    amend(
        land.area_from_other_causes,
        needs_source=land.area_from_other_causes.above(0),
        carries_over=True,
    ),
    amend(land.deforestation_ruled_out, needs_source=land.deforestation_ruled_out.yes),
    amend(leakage.forest_dry_matter, stand_in=Decimal(450)),  # the top of its usual range
    swap(checks.area_suffices, area_suffices),
    swap(
        checks.other_causes_fit,
        other_causes_fit,
        readings_split_the_production,
        deforestation_stays_possible,
        earlier_area_is_plausible,
        year_will_fit,
    ),
)
