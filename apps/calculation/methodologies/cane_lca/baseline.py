"""Equations 1 to 4: the gasoline that the ethanol replaced."""

from ...language.expressions import Equation, When, highest, lowest
from ...language.messages import gettext_noop as _
from .parameters import fixed
from .parameters.fixed import tested_gasohol_use, tested_gasoline_share, tested_gasoline_use
from .parameters.national import gasoline_consumption, gasoline_imports, gasoline_production
from .parameters.sales import ethanol_used

displacement_by_tests = Equation(
    number="1",
    key="Q_tests",
    label=_("Gasoline replaced per litre, by vehicle tests"),
    unit="",
    when=fixed.uses_fuel_tests,
    formula=(tested_gasoline_use - tested_gasohol_use * tested_gasoline_share)
    / (tested_gasohol_use - tested_gasohol_use * tested_gasoline_share),
)
displacement_by_energy = Equation(
    number="2",
    key="Q_energy",
    label=_("Gasoline replaced per litre, by energy content"),
    unit="",
    when=fixed.uses_energy_content,
    formula=fixed.ethanol_energy_content / fixed.gasoline_energy_content,
)
displacement = Equation(
    id="33b",
    key="Q",
    label=_("Gasoline replaced per litre of ethanol"),
    unit="",
    formula=When(
        fixed.uses_fuel_tests,
        When(
            fixed.other_blend,
            lowest(displacement_by_tests, displacement_by_energy),
            otherwise=displacement_by_tests,
            why=_("The blend sold is not the tested one, so the lower figure is used."),
            why_not=_("The blend sold is the tested one."),
        ),
        otherwise=displacement_by_energy,
        why_not=_("This crediting period uses energy content, not vehicle tests."),
    ),
    interpretations=("R1",),
)
import_share = Equation(
    id="38",
    key="import_share",
    symbol="M_import",
    label=_("Share of gasoline that is imported"),
    unit="",
    # Without any supply there is no share; a check says so.
    formula=When(
        gasoline_production.above(0) | gasoline_imports.above(0),
        lowest(
            1,
            highest(
                gasoline_imports / gasoline_consumption,
                gasoline_imports / (gasoline_production + gasoline_imports),
            ),
        ),
    ),
    interpretations=("R2",),
)
gasoline_factor = Equation(
    number="4",
    id="34b",
    key="EFP",
    label=_("Life-cycle emissions of gasoline"),
    unit="tCO2e/kl",
    formula=import_share * fixed.tank_to_wheel + (1 - import_share) * fixed.well_to_wheel,
)
baseline_emissions = Equation(
    number="3",
    key="BE",
    label=_("Baseline emissions"),
    unit="tCO2e",
    formula=ethanol_used * displacement * gasoline_factor,
)

EQUATIONS = (
    displacement_by_tests,
    displacement_by_energy,
    displacement,
    import_share,
    gasoline_factor,
    baseline_emissions,
)
