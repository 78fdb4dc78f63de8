from decimal import Decimal

from django import template
from django.forms.utils import flatatt

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.numbers import plain, rounded, show
from apps.calculation.language.trace import Step
from apps.common.uploads import MAX_UPLOAD, too_large

register = template.Library()


@register.simple_tag
def upload_limit() -> str:
    """Give a file box the attributes by which the browser refuses a file that is too large."""
    return flatatt({"data-max-bytes": MAX_UPLOAD, "data-too-large": too_large()})


@register.filter
def parts_worked_out(result: PeriodResult | None) -> list[Step]:
    """List the sources of emissions that are known while their total is not."""
    if not result:
        return []
    sources = [result.steps.get(source.key) for source in result.project.methodology.sources]
    parts = result.project.methodology.scheme.parts
    is_open = any(headline.of(result.figures) is None for headline in parts)
    return [step for step in sources if step and step.value and is_open]


@register.filter
def about(value: Decimal) -> str:
    """Show three digits of a forecast, since the others would be made up."""
    return show(rounded(value, min(0, 2 - value.adjusted())), 0)


@register.filter
def total(value: Decimal | None) -> str:
    """Show a sum of readings, less the long tail that a conversion may have given it."""
    if value is None:
        return "–"
    places = max(0, 5 - value.adjusted())
    return show(Decimal(plain(rounded(value, places))))
