"""Edition 1, put together from the modules beside this one."""

from ...engine.design import DESIGN_HOLDS
from ...engine.methodology import Chapter, Methodology, Sales
from ...language.expressions import Equation
from ...language.messages import gettext_noop as _
from ...records.deliveries import LITRES
from ...schemes.credits.scheme import CREDITS
from ..common import buyers, ethanol_produced, opening_stock
from . import allocation, baseline, checks, design, factory, field, leakage, sections
from .interpretations import INTERPRETATIONS
from .margins import land_margins
from .parameters import sales, totals
from .survey import FARM_SURVEY

emission_reductions = Equation(
    number="29",
    key="ER",
    label=_("Emission reductions"),
    unit="tCO2e",
    formula=baseline.baseline_emissions - factory.project_emissions - leakage.leakage,
)

methodology = Methodology(
    key="cane-lca",
    name=_("Sugar cane, life cycle"),
    title=_(
        "Production of sugar cane-based anhydrous bio-ethanol for transportation using "
        "life-cycle analysis"
    ),
    status=_("CDM draft AM00XX, case NM0082-rev; not an approved methodology"),
    fixed_for_project=sections.FIXED_FOR_PROJECT,
    fixed_for_crediting=sections.FIXED_FOR_CREDITING,
    monitored=sections.MONITORED,
    scheme=CREDITS,
    chapters=(
        Chapter(_("Baseline emissions"), baseline.EQUATIONS),
        Chapter(_("Project emissions"), field.EQUATIONS + allocation.EQUATIONS + factory.EQUATIONS),
        Chapter(_("Leakage"), leakage.EQUATIONS),
        Chapter(emission_reductions.label, (emission_reductions,)),
    ),
    sources=allocation.SOURCES + factory.SOURCES,
    balances={leakage.charged_before: leakage.charged_so_far},
    sales=Sales(
        sales.ethanol_used, ethanol_produced, opening_stock, LITRES, buyers, must_confirm=True
    ),
    flows=sections.FLOWS,
    ratios=totals.RATIOS,
    surveys=(FARM_SURVEY,),
    requirements=(*checks.REQUIREMENTS, *design.EACH_PERIOD, DESIGN_HOLDS),
    design=design.DESIGN,
    rules=checks.RULES,
    interpretations=INTERPRETATIONS,
    margins=land_margins(leakage.area_needed),
    id_note=_(
        "The gasoline replaced (ID 33b), its emissions (34b) and the share imported (38) are "
        "calculated. The methodology leaves ID 31 unused."
    ),
)
