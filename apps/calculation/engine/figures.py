"""A period's headline figures, and the balances that it hands on."""

from collections.abc import Mapping
from decimal import Decimal
from types import SimpleNamespace
from typing import Any

import msgspec
from msgspec import Struct, structs

Balances = Mapping[str, Decimal]


class Figures(SimpleNamespace):
    """Has an attribute for each figure of its scheme, which is None while it cannot be calculated.

    In a statement it is one flat JSON object.
    """

    applicable: bool
    brought_forward: dict[str, Decimal]
    carried_forward: dict[str, Decimal]
    edition: int  # of the methodology

    def replace(self, **changes: object) -> "Figures":
        return Figures(**{**vars(self), **changes})


class _Common(Struct):
    applicable: bool
    brought_forward: dict[str, Decimal]
    carried_forward: dict[str, Decimal]
    edition: int = 1


def figures_from_json(_type: type, stored: Any) -> Figures:
    common = structs.asdict(msgspec.convert(stored, _Common))
    own = {key: value for key, value in stored.items() if key not in common}
    return Figures(**msgspec.convert(own, dict[str, int | Decimal | None]), **common)
