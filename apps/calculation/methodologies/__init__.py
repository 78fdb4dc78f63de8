from ..engine.methodology import Methodology
from . import cane_lca, rice

METHODOLOGIES: dict[str, Methodology] = {
    methodology.key: methodology
    for methodology in (
        cane_lca.methodology,
        rice.methodology,
    )
}
