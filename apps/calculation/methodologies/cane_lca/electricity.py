"""IDs 16 and 17, as they are typed or as each source's meter gives them."""

from ...language.expressions import Equation, Expression, When
from ...language.messages import gettext_noop as _
from ...language.row_equations import RowEquation
from .parameters import energy as p

_NONE_USED = _("No electricity was used.")

total = Equation(
    id="16",
    key="EL",
    label=p.electricity.label,
    unit="MWh",
    when=p.has_meters,
    formula=p.grid_electricity + p.captive_power.sum(p.captive_generated),
)
_grid_share = Equation(
    id="17",
    key="s_grid",
    label=p.grid_share.label,
    unit="",
    when=p.has_meters,
    formula=When(total.above(0), p.grid_electricity / total, why_not=_NONE_USED),
)
_captive_share = RowEquation(
    table=p.captive_power,
    id="17",
    key="s_i",
    label=p.captive_share.label,
    unit="",
    when=p.has_meters,
    formula=When(total.above(0), p.captive_generated / total, why_not=_NONE_USED),
)


def _generators(used: Expression, share: Expression) -> Expression:
    return p.captive_power.sum(used * share * p.captive_factor, where=p.captive_factor.given)


grid_emissions = When(
    p.is_metered,
    total * _grid_share * p.grid_factor,
    otherwise=p.electricity * p.grid_share * p.grid_factor,
)
captive_emissions = When(
    p.is_metered,
    _generators(total, _captive_share),
    otherwise=_generators(p.electricity, p.captive_share),
)

EQUATIONS = (total, _grid_share, _captive_share)
