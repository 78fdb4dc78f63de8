"""Equations 22 to 24: how much of the field's emissions the ethanol bears."""

from ...language.expressions import Constant, Equation, Expression, When
from ...language.messages import gettext_noop as _
from . import field, mills
from .parameters import feedstock as p
from .parameters.feedstock import uses_both, uses_juice, uses_molasses
from .parameters.sales import ethanol_used

KG_PER_T_CO2 = Constant("1000", "kgCO2e/tCO2e", _("Kilograms of CO₂e in a tonne"))

ethanol_from_juice = Equation(
    key="AH_cane",
    label=_("Ethanol from cane juice"),
    unit="kl",
    when=uses_juice,
    formula=When(uses_both, ethanol_used * (1 - p.molasses_ethanol_share), otherwise=ethanol_used),
    interpretations=("R6",),
)
juice_route = Equation(
    number="22",
    key="EFA_sug",
    label=_("Field emissions per kilolitre from juice"),
    unit="kgCO2e/kl",
    when=uses_juice,
    formula=p.cane_per_ethanol * field.per_tonne_of_cane,
)

ethanol_from_molasses = Equation(
    key="AH_molasses",
    label=_("Ethanol from molasses"),
    unit="kl",
    when=uses_molasses,
    formula=When(uses_both, ethanol_used * p.molasses_ethanol_share, otherwise=ethanol_used),
    interpretations=("R6",),
)
molasses_per_cane = Equation(
    key="M",
    label=_("Molasses per tonne of cane"),
    unit="t/t",
    when=uses_molasses,
    formula=When(
        p.lists_mills,
        mills.molasses_per_cane,
        otherwise=When(
            p.molasses_recovery.given,
            p.molasses_recovery,
            otherwise=p.molasses_yield,
            why_not=_("The recovery is not given in percent, so the figure in kg/t is used."),
        ),
    ),
)
allocation = Equation(
    number="23",
    key="A",
    label=_("Cane allocated to a tonne of molasses, by sugar content"),
    unit="t/t",
    when=uses_molasses,
    formula=When(
        p.lists_mills,
        mills.allocation,
        otherwise=p.molasses_sugars
        / (molasses_per_cane * p.molasses_sugars + p.sugar_recovery * p.raw_sugar_sugars),
    ),
)
per_tonne_of_molasses = Equation(
    number="23",
    key="EFM",
    label=_("Field emissions per tonne of molasses"),
    unit="kgCO2e/t",
    when=uses_molasses,
    formula=allocation * field.per_tonne_of_cane,
)
molasses_route = Equation(
    number="24",
    key="EFA_mol",
    label=_("Field emissions per kilolitre from molasses"),
    unit="kgCO2e/kl",
    when=uses_molasses,
    formula=p.molasses_per_ethanol * per_tonne_of_molasses,
)

field_emissions = Equation(
    key="PE_field",
    label=_("Field emissions"),
    unit="tCO2e",
    formula=(
        When(uses_juice, ethanol_from_juice * juice_route)
        + When(uses_molasses, ethanol_from_molasses * molasses_route)
    )
    / KG_PER_T_CO2,
    interpretations=("R6",),
)

EQUATIONS = (
    ethanol_from_juice,
    juice_route,
    ethanol_from_molasses,
    *mills.EQUATIONS,
    molasses_per_cane,
    allocation,
    per_tonne_of_molasses,
    molasses_route,
    field_emissions,
)

# The same field emissions again, split by source for the results page.
cane_allocated = Equation(
    key="cane_allocated",
    symbol="C_ethanol",
    label=_("Cane whose emissions the ethanol bears"),
    unit="t",
    formula=When(uses_juice, ethanol_from_juice * p.cane_per_ethanol)
    + When(uses_molasses, ethanol_from_molasses * p.molasses_per_ethanol * allocation),
)


def _source(key: str, label: str, per_tonne: Expression) -> Equation:
    formula = cane_allocated * per_tonne / KG_PER_T_CO2
    return Equation(key=key, label=label, unit="tCO2e", formula=formula)


SOURCES = (
    _source("PE_diesel", _("Farm diesel"), field.diesel),
    _source("PE_fertiliser", _("Making fertiliser"), field.fertiliser_production),
    _source("PE_soil", _("N₂O from the soil"), field.direct_n2o + field.indirect_n2o),
    _source("PE_burning", _("Burning trash"), field.burning),
    _source("PE_haulage", _("Hauling cane"), field.haulage),
)
