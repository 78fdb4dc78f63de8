from collections.abc import Iterator
from decimal import Decimal

from ...language.checks import Check, Level
from ...language.context import Context
from ...language.messages import gettext as _
from ...language.numbers import show
from ...language.units import convert
from ..fuels import ETHANOL_ENERGY
from . import parameters as p

HIGHEST_NET_ENERGY = Decimal("0.022")


def net_heating_value(context: Context) -> Iterator[Check]:
    energy = p.ethanol_energy_content
    if energy.amount(context) > HIGHEST_NET_ENERGY:
        net = convert(ETHANOL_ENERGY.number, ETHANOL_ENERGY.unit, energy.unit)
        message = _(
            "This looks like ethanol's higher heating value, while the gasoline factor is on the "
            "net basis. The baseline is about %(excess)s%% higher than with the net 21 MJ/l."
        ) % {"excess": show((energy.amount(context) / net - 1) * 100, 0)}
        amount = energy.amount(context)
        yield Check.warning("gross-energy", energy.address(context), message, amount)


def diversion_is_explained(context: Context) -> Iterator[Check]:
    statement = p.no_diversion_statement
    if statement.when.holds(context) and not statement.is_given(context):
        message = _("No replacement crop is listed, so say why no rice was diverted.")
        yield Check(Level.TO_SUBMIT, statement.address(context), message, "missing")


RULES = (net_heating_value, diversion_is_explained)
