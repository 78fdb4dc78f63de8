"""The farm survey: its columns, and the values that its totals give."""

from decimal import Decimal

from ...language.expressions import KG_PER_T
from ...language.messages import gettext_noop as _
from ...language.ranges import ABOVE_ZERO, PERCENTAGE
from ...language.text import clean_name
from ...records.survey import Coverage, Figure, Survey
from ...records.tables import Column, amount_in
from . import leakage

FERTILISER = "fertiliser: "
_MASS, _SHARE = amount_in("kg", "t"), amount_in("%", within=PERCENTAGE)
_AREA = Column(
    "area",
    _("Area"),
    amount_in("ha", "rai", "acre", "m2", "ngan", "wa2", within=ABOVE_ZERO),
    required=True,
    aliases=("cane area", "พื้นที่", "diện tích", "área"),
    example="12.5",
)
_CANE = Column(
    "cane",
    _("Cane"),
    amount_in("t", "kg", "qtl"),
    per=_AREA,
    aliases=("yield", "cane yield", "อ้อย", "ผลผลิต", "sản lượng", "cana"),
    example="810",
)
_FARM = Column(
    "farm",
    _("Farm"),
    read=clean_name,
    aliases=("farm id", "farm no", "farm number", "farm code", "plot", "plot id", "grower"),
    hints=(
        *("farm name", "farmer", "farmer name", "grower name", "name", "quota", "quota no"),
        *("plot no", "field", "ชื่อ", "ชาวไร่", "โควตา", "แปลง", "họ tên", "hộ", "thửa"),
        *("fazenda", "produtor", "talhão"),
    ),
    example="F-001",
)

FARM_SURVEY = Survey(
    key="survey",
    title=_("Farm survey"),
    help=_(
        "One row for each farm or plot. It gives yield and area, farm inputs, burning and haulage."
    ),
    origin=_("from the farm survey"),
    row_noun=_("farm"),
    rows_noun=_("farms"),
    identifier="farm",
    size=_AREA,
    output=_CANE,
    example="Urea",
    columns=(
        _FARM,
        _AREA,
        _CANE,
        Column(
            FERTILISER, _("Fertiliser"), _MASS, per=_AREA, aliases=("fertilizer",), example="1500"
        ),
        Column(
            "manure",
            _("Manure"),
            _MASS,
            per=_AREA,
            aliases=("ปุ๋ยคอก", "phân chuồng", "esterco"),
            example="0",
        ),
        # Nitrogen contents are near 1% anyway, so only much smaller numbers look like fractions.
        Column(
            "manure nitrogen",
            _("Manure nitrogen"),
            _SHARE,
            weights=("manure",),
            fraction_ceiling=Decimal("0.1"),
            example="1.2",
        ),
        Column(
            "diesel",
            _("Diesel"),
            amount_in("l", "kl"),
            per=_AREA,
            aliases=("น้ำมันดีเซล", "ดีเซล", "dầu diesel", "óleo diesel"),
            example="1750",
        ),
        Column(
            "burned",
            _("Burned"),
            _SHARE,
            aliases=("burnt", "burned area", "burnt area"),
            share_of=_AREA,
            example="40",
        ),
        Column("by truck", _("By truck"), _SHARE, weights=("cane",), share_of=_CANE, example="100"),
        Column(
            "distance", _("Distance"), amount_in("km"), weights=("cane", "by truck"), example="25"
        ),
    ),
    figures=(
        Figure("cane_area", ("area",)),
        Figure("cane_yield", ("cane",), ("area",)),
        Figure("manure_rate", ("manure",), ("area",)),
        Figure("manure_nitrogen", ("manure", "manure nitrogen"), ("manure",)),
        Figure("farm_diesel", ("diesel",), ("area",)),
        Figure("burned_share", ("area", "burned"), ("area",)),
        Figure("truck_share", ("cane", "by truck"), ("cane",)),
        Figure("cane_distance", ("cane", "by truck", "distance"), ("cane", "by truck")),
        Figure(
            "fertilisers",
            (FERTILISER,),
            ("area",),
            column="rate",
            divisor=KG_PER_T,
            no_row=_("The survey lists “%s”. Add a row of that name for its nitrogen and factor."),
        ),
    ),
    coverage=Coverage(leakage.area_needed, typed="cane_area", warn_at="cane_yield", of=_("cane")),
)
