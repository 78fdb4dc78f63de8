from ..engine.methodology import Methodology
from . import cane_lca, rice

METHODOLOGIES: dict[str, Methodology] = {
    each.key: each
    for each in (
        cane_lca.methodology,
        rice.methodology,
    )
}
