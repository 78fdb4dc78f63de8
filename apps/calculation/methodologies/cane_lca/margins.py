"""How far the land values are from a charge, which a change of 1% does not show."""

from collections.abc import Callable
from decimal import Decimal

from ...engine.design import Exhibit
from ...language.context import Context
from ...language.expressions import Expression
from ...language.messages import gettext as _
from ...language.numbers import rounded, show, show_briefly
from ...language.units import with_unit
from ..common import CO2_PER_CARBON
from . import leakage
from .parameters import land
from .parameters.farms import cane_yield


def land_margins(
    *areas: Expression, before: Expression | None = None
) -> Callable[[Context], Exhibit]:
    """The area needed is the first of `areas`, or `before` plus the last. They vary with yield."""

    def exhibit(context: Context) -> Exhibit:
        area, needed = land.cane_area.value(context), leakage.area_needed.value(context)
        accounted = (land.area_from_other_causes + leakage.charged_before).value(context)
        free = land.pre_project_cane_area.value(context) + accounted
        room = free - (before.value(context) if before else 0)
        lowest_yield = None
        if room > 0 and needed:
            load = max(areas[0].value(context) / free, areas[-1].value(context) / room)
            lowest_yield = cane_yield.value(context) * load
        smallest = max(area, needed) - accounted
        before_project = land.pre_project_cane_area
        earlier = before_project.value(context)
        rows = [
            _row(_(land.cane_area.label), "ha", area, free, rises=True),
            _row(_(context.steps[leakage.area_needed.key].label), "ha", needed, free, rises=True),
            _row(_(cane_yield.label), "t/ha", cane_yield.value(context), lowest_yield, rises=False),
            _row(_(before_project.label), "ha", earlier, smallest, rises=False),
        ]
        title = _("How far the land values are from a charge")
        head = (_("Value"), _("In use"), _("Land is charged"), _("Margin"))
        return Exhibit(title, head, tuple(filter(None, rows)), note=_note(context))

    return exhibit


def _row(
    label: str, unit: str, now: Decimal, limit: Decimal | None, *, rises: bool
) -> tuple[str, ...]:
    def shown(amount: Decimal) -> str:
        return with_unit(show_briefly(rounded(amount, 2)), unit)

    if limit is None or limit < 0 or not now:
        return ()
    margin = rounded(limit - now if rises else now - limit, 6)
    if margin > 0:
        distance = f"{show(100 * margin / now, 1)}%"
    else:
        distance = _("Passed") if margin else _("At the limit")
    return label, shown(now), (_("above %s") if rises else _("below %s")) % shown(limit), distance


def _note(context: Context) -> str:
    matter, per_tonne = leakage.forest_dry_matter, leakage.CARBON_IN_DRY_MATTER * CO2_PER_CARBON
    assert matter.usual
    assert matter.usual.high
    if matter.is_given(context):
        cost = _("Each hectare that is charged costs %s tCO₂e.")
        cost %= show((matter * per_tonne).value(context), 0)
    else:
        limits = (matter.usual.low, matter.usual.high)
        low, high = (show(Decimal(limit) * per_tonne.value(context), 0) for limit in limits)
        cost = _(
            "A hectare that is charged costs %(low)s to %(high)s tCO₂e, by the kind of forest."
        )
        cost %= {"low": low, "high": high}
    if land.deforestation_ruled_out.yes.holds(context):
        return f"{_('Nothing is charged while deforestation is ruled out.')} {cost}"
    return cost
