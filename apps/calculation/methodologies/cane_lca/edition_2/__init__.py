"""Edition 2: what differs from edition 1."""

from ....engine.checks.records import check_twin_rows
from ....engine.editions import amend, insert_after, revise, swap
from ....engine.methodology import Interpretation
from ....language.conditions import NEVER
from ....language.messages import gettext_noop as _
from ....language.parameters import ConservativeDirection
from ....schemes.credits.buyers import unmetered_sales
from ...common import RECORD_RULES, buyers, ethanol_produced
from .. import checks, edition_1
from ..interpretations import INTERPRETATIONS
from ..margins import land_margins
from ..parameters import farms, sales
from . import declarations, fuel_choice, land, warnings

_R10 = next(interpretation for interpretation in INTERPRETATIONS if interpretation.id == "R10")

methodology = revise(
    edition_1.methodology,
    *land.REVISIONS,
    *declarations.REVISIONS,
    fuel_choice.REVISION,
    amend(
        ethanol_produced,
        hint=_("Land is worked out from this, and sales are checked against it."),
        optional=NEVER,
        is_owed=True,
        if_missing=_("Give the production before submitting."),
        conservative_direction=ConservativeDirection.LOWER,
    ),
    amend(farms.fertiliser_rate, conservative_direction=ConservativeDirection.HIGHER),
    insert_after(buyers, unmetered_sales(sales.ethanol_used)),
    swap(checks.nation_includes_the_project, warnings.nation_includes_the_project),
    insert_after(
        checks.RULES[-1], *warnings.RULES, *declarations.RULES, *RECORD_RULES, check_twin_rows
    ),
    swap(
        _R10,
        _R10._replace(
            applied=_(
                "The larger area is used, less the area from before the project and what other "
                "causes added. Production is that of a whole project year, however short the "
                "period. A hectare is charged once in the project's life, in the first period in "
                "which deforestation is not ruled out, and is never refunded."
            )
        ),
    ),
    insert_after(
        INTERPRETATIONS[-1],
        Interpretation(
            "R17",
            _("The project must not make motorists switch to gasohol, but no test is given."),
            _(
                "The test fails if the gasohol costs less than gasoline and another fuel's cost "
                "lies between the two. A far cheaper fuel passes, since nobody leaves it."
            ),
        ),
        Interpretation(
            "R18",
            _("Later soil factors are allowed, yet it prints 21, 310 and 1996's burning method."),
            _("A later set may be chosen as a whole, with a source and a warning."),
        ),
    ),
    balances={**edition_1.methodology.balances, land.needed_before: land.needed_so_far},
    margins=land_margins(land.own_area, land.own_in_the_year, before=land.earlier_in_the_year),
    drops_favourable_corrections=True,
)
