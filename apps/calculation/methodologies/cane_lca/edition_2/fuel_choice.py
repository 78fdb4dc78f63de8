"""The baseline-fuel test: would the project's gasohol draw motorists away from another fuel?"""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ....engine.design import Exhibit
from ....engine.editions import swap
from ....language.checks import Check, Requirement
from ....language.conditions import ALWAYS, Question
from ....language.context import Context
from ....language.messages import gettext as translate
from ....language.messages import gettext_noop as _
from ....language.numbers import show
from ....language.parameters import Table, name_column
from .. import fuel_choice as first

_GASOHOL_ON_SALE, _LPG, _CNG = first.OTHERS
assert _LPG.conversion
gasoline_cost = first.GASOLINE.running
gasohol_cost = replace(
    gasoline_cost, key="project_gasohol_running_cost", label=_("The project's gasohol for 100 km")
)
_running = replace(
    gasoline_cost, key="running_cost", label=_("Fuel for 100 km"), needs_justification=False
)
_conversion = replace(
    _LPG.conversion, key="conversion_cost", label=_("Converting a car"), when=ALWAYS
)
other_fuels = Table(
    key="other_fuels",
    label=_("Other fuels that motorists can readily get"),
    columns=(name_column(_("Fuel")), _running, _conversion),
    optional=ALWAYS,
    add_label=_("Add a fuel"),
    none_label=_("There are none"),
)


class Costs(NamedTuple):
    """What each fuel costs for 100 km."""

    name: str
    running: Decimal
    converted: Decimal  # with the conversion spread over the stated distance


def _alternatives(context: Context) -> Iterator[Costs]:
    for fuel in (_LPG, _CNG):
        if fuel.is_available.holds(context):
            yield Costs(translate(fuel.name), fuel.running.value(context), fuel.cost(context))
    for row in map(context.in_row, context.rows(other_fuels.key)):
        fuel = first.Fuel(other_fuels.row_name(row), ALWAYS, _running, _conversion, ())
        yield Costs(fuel.name, _running.value(row), fuel.cost(row))


def _is_undercut(costs: Costs, context: Context) -> bool:
    """Say if the fuel is chosen over gasoline, and the gasohol would be chosen over it."""
    gasohol, gasoline = gasohol_cost.value(context), gasoline_cost.value(context)
    return gasohol < gasoline and any(gasohol <= cost <= gasoline for cost in costs[1:])


def _nobody_switches(context: Context) -> bool:
    gasohol_cost.value(context)  # no conclusion without it, even if there is no alternative
    return not any(_is_undercut(costs, context) for costs in _alternatives(context))


def _comparison(context: Context) -> Exhibit:
    fuels = {_("Gasoline"): gasoline_cost, _("The project's gasohol"): gasohol_cost}
    rows = [
        (translate(name), show(cost.value(context), 2), "–", "") for name, cost in fuels.items()
    ]
    for costs in _alternatives(context):
        switches = translate("Yes") if _is_undercut(costs, context) else translate("No")
        rows.append((costs.name, show(costs.running, 2), show(costs.converted, 2), switches))
    title = translate("Cost of driving 100 km, %s") % first.currency.read(context)
    head = ("", translate("Fuel alone"), translate("With conversion"), translate("Would switch"))
    return Exhibit(title, head, tuple(rows))


def _gasohol_needs_the_project(context: Context) -> Iterator[Check]:
    on_sale = _GASOHOL_ON_SALE.running
    if _GASOHOL_ON_SALE.is_available.holds(context) and gasoline_cost.above(on_sale).holds(context):
        message = translate(
            "Gasohol is already sold for less than gasoline. Show that the project's ethanol "
            "replaces gasoline, and not that gasohol."
        )
        address = on_sale.address(context)
        yield Check.warning("gasohol-is-cheaper", address, message, on_sale.value(context))


_section = first.FUEL_CHOICE.section
_AFTER_GASOLINE = _section.parameters.index(gasoline_cost) + 1
REVISION = swap(
    first.FUEL_CHOICE,
    first.FUEL_CHOICE._replace(
        section=_section._replace(
            intro=_(
                "The project's gasohol must not draw motorists away from another fuel. It would, "
                "if that fuel's cost lay between the gasohol's and gasoline's."
            ),
            parameters=(
                *_section.parameters[:_AFTER_GASOLINE],
                gasohol_cost,
                *_section.parameters[_AFTER_GASOLINE:],
                other_fuels,
            ),
        ),
        requirements=(
            Requirement(
                gasohol_cost,
                Question(_nobody_switches, "no fuel costs between the gasohol and gasoline"),
                _("No motorists would change from another fuel because of the project."),
                _("The project's gasohol would draw motorists away from another fuel."),
            ),
        ),
        rules=(_gasohol_needs_the_project,),
        exhibits=(_comparison,),
    ),
)
