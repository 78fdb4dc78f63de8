"""Edition 2: what differs from edition 1."""

from dataclasses import replace

from ...engine.editions import amend, insert_after, revise, swap
from ...engine.methodology import Sales
from ...language.messages import gettext_noop as _
from ...language.parameters import ConservativeDirection
from ...records.deliveries import LITRES
from ...schemes.credits.buyers import unmetered_sales
from ...schemes.credits.design import questions as q
from ..common import RECORD_RULES, buyers, ethanol_produced, opening_stock
from ..fuels import factor_fits_heating_value
from . import checks, design, edition_1
from .parameters import ethanol_used, fuels

_FROM_BROKEN_RICE, _REPLACES_GASOLINE = design.EACH_PERIOD
_RICE_ONLY = _("The ethanol is anhydrous and made from broken rice only")
_NO_OLD_POLICY = q.add_for_every_period(
    "no_old_policy",
    _("The country has no effective ethanol policy from before 11 November 2001"),
    design.NO_OLD_POLICY.failure,
)
_buyers = replace(
    buyers,
    hint=_("If you list them or import the deliveries, the verifier can ask each to confirm."),
)

methodology = revise(
    edition_1.methodology,
    q.in_every_period(_FROM_BROKEN_RICE, label=_RICE_ONLY),
    q.in_every_period(_REPLACES_GASOLINE),
    insert_after(_REPLACES_GASOLINE.parameter, _NO_OLD_POLICY.parameter),
    swap(
        _FROM_BROKEN_RICE,
        _FROM_BROKEN_RICE._replace(
            statement=_RICE_ONLY,
            failure=_("The ethanol is not anhydrous, or not made from broken rice only."),
        ),
    ),
    insert_after(_REPLACES_GASOLINE, _NO_OLD_POLICY),
    amend(ethanol_produced, conservative_direction=ConservativeDirection.LOWER),
    insert_after(opening_stock, _buyers, unmetered_sales(ethanol_used)),
    insert_after(checks.RULES[-1], *RECORD_RULES, factor_fits_heating_value(fuels)),
    sales=Sales(ethanol_used, ethanol_produced, opening_stock, LITRES, _buyers),
    drops_favourable_corrections=True,
)
