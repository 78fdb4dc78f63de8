"""Which fuel motorists would use without the project: the cheapest that they can get."""

from decimal import Decimal
from typing import NamedTuple

from ...engine.design import Exhibit, Stage
from ...language.catalogue import Section
from ...language.checks import Requirement
from ...language.conditions import ALWAYS, Condition, Question
from ...language.context import Context
from ...language.messages import gettext as translate
from ...language.messages import gettext_noop as _
from ...language.numbers import show
from ...language.parameters import Number, Parameter, Text
from ...language.ranges import ABOVE_ZERO
from ...schemes.credits.design.questions import question

currency = Text(key="fuel_currency", label=_("Currency"), one_line=True)
vehicle_life = Number(
    key="vehicle_life",
    label=_("Distance over which a conversion must pay off"),
    unit="km",
    range=ABOVE_ZERO,
    needs_justification=True,
)


class Fuel(NamedTuple):
    name: str
    is_available: Condition
    running: Number
    conversion: Number | None
    asked: tuple[Parameter, ...]

    def conversion_per_100_km(self, context: Context) -> Decimal:
        if self.conversion is None:
            return Decimal(0)
        return self.conversion.value(context) / vehicle_life.value(context) * 100

    def cost(self, context: Context) -> Decimal:
        return self.running.value(context) + self.conversion_per_100_km(context)


def _running(key: str, label: str, when: Condition) -> Number:
    return Number(
        key=f"{key}_running_cost",
        label=label,
        hint=_("The pump price times a typical car's use."),
        unit="",
        currency_key=currency.key,
        range=ABOVE_ZERO,
        when=when,
        needs_justification=True,
    )


def _alternative(key: str, name: str, sold: str, running: str, conversion: str) -> Fuel:
    available = question(f"{key}_is_available", sold)
    cost = _running(key, running, available.yes)
    converting = Number(
        key=f"{key}_conversion_cost",
        label=conversion,
        hint=_("Enter 0 if cars need no change."),
        unit="",
        currency_key=currency.key,
        when=available.yes,
    )
    return Fuel(name, available.yes, cost, converting, (available, cost, converting))


_gasoline_cost = _running("gasoline", _("Gasoline for 100 km"), ALWAYS)
GASOLINE = Fuel(_("Gasoline"), ALWAYS, _gasoline_cost, None, (_gasoline_cost,))
OTHERS = (
    _alternative(
        "gasohol",
        _("Gasohol"),
        _("Without the project, motorists could readily get gasohol"),
        _("Gasohol for 100 km"),
        _("Converting a car to gasohol"),
    ),
    _alternative(
        "lpg",
        _("LPG"),
        _("Motorists can readily get LPG"),
        _("LPG for 100 km"),
        _("Converting a car to LPG"),
    ),
    _alternative(
        "cng",
        _("CNG"),
        _("Motorists can readily get CNG"),
        _("CNG for 100 km"),
        _("Converting a car to CNG"),
    ),
)


def _gasoline_is_cheapest(context: Context) -> bool:
    """A tie counts against the project."""
    gasoline = GASOLINE.cost(context)
    available = (other for other in OTHERS if other.is_available.holds(context))
    return all(gasoline < other.cost(context) for other in available)


def _comparison(context: Context) -> Exhibit:
    def row(fuel: Fuel) -> tuple[str, ...]:
        if not fuel.is_available.holds(context):
            return (translate(fuel.name), "–", "–", translate("Not available"))
        running, conversion = fuel.running.value(context), fuel.conversion_per_100_km(context)
        amounts = (running, conversion, running + conversion)
        return (translate(fuel.name), *(show(amount, 2) for amount in amounts))

    title = translate("Cost of driving 100 km, %s") % currency.read(context)
    head = ("", translate("Fuel"), translate("Conversion"), translate("In all"))
    return Exhibit(title, head, tuple(map(row, (GASOLINE, *OTHERS))))


FUEL_CHOICE = Stage(
    Section(
        "fuels",
        _("Baseline fuel"),
        _("Gasoline must be the cheapest fuel that motorists can get, conversion included."),
        (
            currency,
            vehicle_life,
            *(parameter for fuel in (GASOLINE, *OTHERS) for parameter in fuel.asked),
        ),
    ),
    requirements=(
        Requirement(
            _gasoline_cost,
            Question(_gasoline_is_cheapest, "gasoline is the cheapest available fuel"),
            _("Gasoline is the cheapest fuel available."),
            _("Another available fuel costs no more than gasoline, so that is the baseline."),
        ),
    ),
    exhibits=(_comparison,),
)
