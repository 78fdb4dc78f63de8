from django.utils.translation import gettext as _

from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.units import show_unit


def methodology_context(methodology: Methodology) -> dict[str, object]:
    """Return what pages and PDFs need in order to speak in a methodology's own terms."""
    result = methodology.scheme.result
    return {
        "methodology": methodology,
        "scheme": methodology.scheme,
        "result_name": _(result.short_label).lower(),
        "result_unit": show_unit(result.unit),
        "sales_symbol": methodology.sales and methodology.sales.unit.symbol,
        "sold_in": methodology.sales and _(methodology.sales.unit.plural),
    }
