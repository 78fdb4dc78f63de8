from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from .messages import gettext as _
from .numbers import show
from .units import with_unit


@dataclass(frozen=True)
class Range:
    """Limits in the catalogue's unit, written as strings so that no float comes near them."""

    low: str = "0"
    high: str | None = None
    above_low: bool = False
    below_high: bool = False
    or_zero: bool = False

    @cached_property
    def _limits(self) -> tuple[Decimal, Decimal]:
        return Decimal(self.low), Decimal(self.high or "Infinity")

    def __contains__(self, value: Decimal) -> bool:
        if self.or_zero and not value:
            return True
        low, high = self._limits
        is_high_enough = value > low if self.above_low else value >= low
        return is_high_enough and (value < high if self.below_high else value <= high)

    def describe(self, unit: str) -> str:
        low = show(Decimal(self.low))
        if self.high is None:
            return (_("above %s") if self.above_low else _("%s or more")) % low
        wording = {
            (False, False): _("from %(low)s to %(high)s"),
            (True, False): _("above %(low)s and at most %(high)s"),
            (False, True): _("at least %(low)s and below %(high)s"),
            (True, True): _("above %(low)s and below %(high)s"),
        }[self.above_low, self.below_high]
        return wording % {"low": low, "high": with_unit(show(Decimal(self.high)), unit)}


ANY_SIGN = Range("-Infinity")
ZERO_OR_MORE = Range()
ABOVE_ZERO = Range(above_low=True)
PERCENTAGE = Range("0", "100")
POSITIVE_PERCENTAGE = Range("0", "100", above_low=True)
FRACTION = Range("0", "1")
