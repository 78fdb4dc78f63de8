"""A period's headline figures, and the balances that it hands on."""

from collections.abc import Mapping
from decimal import Decimal

from msgspec import Struct, structs

from ..language.numbers import ARITHMETIC, rounded
from ..schemes.credits.ledger import DEFICIT

Balances = Mapping[str, Decimal]


class Figures(Struct, frozen=True):
    """A period's headline results in tCO2e. None stands for what cannot be calculated yet."""

    applicable: bool
    baseline_emissions: Decimal | None
    project_emissions: Decimal | None
    leakage: Decimal | None
    emission_reductions: Decimal | None
    deficit_brought_forward: Decimal | None
    deficit_carried: Decimal | None
    creditable: int | None
    ex_ante: Decimal | None
    brought_forward: dict[str, Decimal]
    carried_forward: dict[str, Decimal]
    edition: int = 1  # of the methodology

    @property
    def difference(self) -> Decimal | None:
        if self.emission_reductions is None or self.ex_ante is None:
            return None
        return self.emission_reductions - self.ex_ante

    def without_credits(self) -> "Figures":
        """After a negative opinion, as if not applicable: a loss counts, and a gain does not."""
        assert self.emission_reductions is not None
        assert self.deficit_brought_forward is not None
        deficit = ARITHMETIC.subtract(
            self.deficit_brought_forward, min(self.emission_reductions, Decimal(0))
        )
        carried = {**self.carried_forward, DEFICIT: deficit}
        return structs.replace(self, creditable=0, deficit_carried=deficit, carried_forward=carried)

    @property
    def exceeds_estimate(self) -> bool:
        """By a tonne or more: estimates are stated in whole tonnes."""
        return self.applicable and self.difference is not None and rounded(self.difference, 6) >= 1
