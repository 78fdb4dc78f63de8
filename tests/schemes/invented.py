"""Two small methodologies that Stillbook does not ship. Both are made up.

They use nothing but what a new methodology's package would: one has its own survey and sells by
the tonne, and the other reports an intensity under a scheme of its own.
"""

from decimal import Decimal

from apps.calculation.engine.methodology import Chapter, Methodology, Sales
from apps.calculation.engine.scheme import Headline, Scheme, Threshold
from apps.calculation.language.catalogue import Section
from apps.calculation.language.checks import Requirement
from apps.calculation.language.conditions import ALWAYS
from apps.calculation.language.expressions import Constant, Equation
from apps.calculation.language.parameters import ConservativeDirection, Default, Number, YesNo
from apps.calculation.language.ranges import ABOVE_ZERO
from apps.calculation.language.text import clean_name
from apps.calculation.records.deliveries import SalesUnit
from apps.calculation.records.survey import Figure, Survey
from apps.calculation.records.tables import Column, amount_in
from apps.calculation.schemes.credits.buyers import buyers_table
from apps.calculation.schemes.credits.scheme import CREDITS


def number(key, label, unit, **options):
    return Number(key=key, label=label, symbol=key, unit=unit, help="Made up.", **options)


def chapter(key, label, formula, unit="tCO2e"):
    return Chapter(label, (Equation(key=key, label=label, unit=unit, formula=formula),))


BY_THE_TONNE = SalesUnit("t", ("kg",), "tonne", "tonnes")
sold = number(
    "sold",
    "Pellets sold",
    "t",
    is_cumulative=True,
    conservative_direction=ConservativeDirection.LOWER,
)
made, stock = (number(key, key.title(), "t", optional=ALWAYS) for key in ("made", "stock"))
coal_factor = number("coal_factor", "Coal replaced", "tCO2e/t")
straw = number("straw", "Straw bought", "t")
haul = number("haul", "Mean haul", "km")
buyers = buyers_table(BY_THE_TONNE)

_WEIGHT = Column("weight", "Weight", amount_in("t", "kg", within=ABOVE_ZERO), required=True)
SUPPLIERS = Survey(
    key="suppliers",
    title="Supplier list",
    help="One row for each supplier of straw.",
    origin="from the supplier list",
    row_noun="supplier",
    rows_noun="suppliers",
    identifier="supplier",
    size=_WEIGHT,
    columns=(
        Column("supplier", "Supplier", read=clean_name),
        _WEIGHT,
        Column("road", "Road", amount_in("km"), aliases=("distance",)),
    ),
    figures=(Figure("straw", ("weight",)), Figure("haul", ("weight", "road"), ("weight",))),
)

_parts = (
    chapter("BE", "Baseline emissions", sold * coal_factor),
    chapter("PE", "Project emissions", straw * haul * Constant("0.0001", label="Truck factor")),
    chapter("LE", "Leakage", straw * Constant("0.01", label="Straw taken from other uses")),
)
PELLETS = Methodology(
    key="pellets",
    name="Straw pellets",
    title="Straw pellets in place of coal",
    status="Invented for the tests",
    scheme=CREDITS,
    monitored=(
        Section("plant", "Plant", "", (sold, coal_factor, made, stock, buyers, straw, haul)),
    ),
    chapters=(
        *_parts,
        chapter("ER", "Emission reductions", _parts[0].total - _parts[1].total - _parts[2].total),
    ),
    sources=(_parts[1].total,),
    sales=Sales(sold, made, stock, BY_THE_TONNE, buyers, must_confirm=True),
    surveys=(SUPPLIERS,),
)


class Intensity(Scheme):
    def threshold(self, result, span, scale):
        return Threshold(Decimal(5), result / 20)


_PER_MJ = "gCO2e/MJ"
_RESULT = Headline("intensity", "E", "Carbon intensity", "Intensity", _PER_MJ, places=1)
INTENSITY = Intensity(
    key="intensity",
    parts=(Headline("growing", "eec", "Growing the crop", "Growing", _PER_MJ, places=1),),
    result=_RESULT,
    certified=_RESULT,
    counted="E",
    more_is_better=False,
)

field_emissions = number("field", "Field emissions", "gCO2e")
energy = number("energy", "Energy made", "MJ", range=ABOVE_ZERO)
processing = number(
    "processing",
    "Processing",
    _PER_MJ,
    default=Default(Decimal("11.3"), "Invented"),
    override_needs_source=True,
)
cleared = YesNo(key="cleared", label="Forest was cleared", help="Made up.", optional=ALWAYS)
_growing = chapter("eec", "Growing the crop", field_emissions / energy, _PER_MJ)
FOOTPRINT = Methodology(
    key="footprint",
    name="Footprint",
    title="The footprint of a fuel",
    status="Invented for the tests",
    scheme=INTENSITY,
    monitored=(Section("plant", "Plant", "", (field_emissions, energy, processing, cleared)),),
    requirements=(
        Requirement(
            cleared, ~cleared.yes, "No forest was cleared.", "Forest was cleared.", cleared.given
        ),
    ),
    chapters=(_growing, chapter("E", "Carbon intensity", _growing.total + processing, _PER_MJ)),
)
