from ...engine.methodology import Interpretation
from ...language.messages import gettext_noop as _

INTERPRETATIONS = (
    Interpretation(
        "R1",
        _("The design document's Table E.6 swaps the baseline and project columns."),
        _("Its sections E.1 to E.5 are followed."),
        general=True,
    ),
    Interpretation(
        "R2",
        _(
            "Ethanol is given 23.6 MJ/l, close to its higher heating value, while the gasoline "
            "factor is on the net basis, where ethanol has 21 MJ/l."
        ),
        _("The value entered is used. Above 22 MJ/l, a warning says how far the baseline rises."),
    ),
    Interpretation(
        "R3",
        _("Equation 4 carries an index i without a sum."),
        _("Fuels and captive sources are each added up."),
    ),
    Interpretation(
        "R4",
        _(
            "The monitoring text names the transport of ethanol and of gasoline. The baseline "
            "text lets the two cancel, and no table or equation includes them."
        ),
        _("They cancel."),
    ),
    Interpretation(
        "R5",
        _("Long An needs 66,000 t of rice and counts transport for 44,000 t."),
        _("The fuel entered is used. Long An's figure stands: that plant adjoins a rice mill."),
    ),
)
