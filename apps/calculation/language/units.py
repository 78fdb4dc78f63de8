"""Our own list of units. Pint's default list would read `ton` as a short ton."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from .messages import gettext as _
from .numbers import ARITHMETIC, BadValueError, plain

if TYPE_CHECKING:
    import pint

_DEFINITIONS = {
    "l": "[volume]",
    "kl": "1000 l",
    "m3": "1000 l",
    "kg": "[mass]",
    "g": "0.001 kg",
    "t": "1000 kg",
    "qtl": "100 kg",
    "ha": "[area]",
    "m2": "0.0001 ha",
    "rai": "0.16 ha",
    "ngan": "0.04 ha",
    "wa2": "0.0004 ha",
    "acre": "0.40468564224 ha",
    "km": "[distance]",
    "MJ": "[energy]",
    "GJ": "1000 MJ",
    "TJ": "1000000 MJ",
    "kWh": "3.6 MJ",
    "MWh": "3600 MJ",
    "kgCO2e": "[emissions]",
    "gCO2e": "0.001 kgCO2e",
    "tCO2e": "1000 kgCO2e",
    "tC": "[carbon]",
}
# Names that equations and people use, but that Pint cannot parse or users may not type.
_PINT_NAMES = {"%": "percent", "100km": "hundred_km", "kgN": "kg"}
_OTHER_SPELLINGS = {
    "l": "litre litres liter liters ltr ltrs lt lts lít litro litros ลิตร",
    "kl": "kilolitre kilolitres kiloliter kiloliters",
    "kg": "kilogram kilograms kgs กก กิโลกรัม",
    "t": "tonne tonnes mt tonelada toneladas tấn ตัน",
    "qtl": "qtls quintal quintals tạ",
    "ha": "hectare hectares",
    "m2": "sqm squaremetre squaremetres squaremeter squaremeters ตรม ตารางเมตร",
    "rai": "rainganwa ไร่ ไร่งานวา ไร่งานตรว ไร่งานตารางวา",
    "ngan": "งาน",
    "wa2": "wa wah sqwa sqwah squarewa วา ตรว ตารางวา",
    "acre": "acres",
    "km": "กม กิโลเมตร",
    "gCO2e": "gco2 gco2eq",
    "kgCO2e": "kgco2 kgco2eq",
    "tCO2e": "tco2 tco2eq",
    "%": "percent",
}
_SPELLINGS = {name.lower(): name for name in (*_DEFINITIONS, "%", "100km")} | {
    spelling: name for name, others in _OTHER_SPELLINGS.items() for spelling in others.split()
}
_FUEL_ECONOMY = ("km/l", "l/km")


@cache
def registry() -> "pint.UnitRegistry[Any]":
    import pint  # Slow to load, and not needed for a file that is in our units already.

    # Fractions keep factors exact until the one division that a conversion needs.
    units: pint.UnitRegistry[Any] = pint.UnitRegistry(None, non_int_type=Fraction)
    for name, definition in (_DEFINITIONS | {"percent": "0.01", "hundred_km": "100 km"}).items():
        units.define(f"{name} = {definition}")
    return units


def pint_unit(unit: str) -> "pint.Unit":
    return registry().Unit("/".join(_PINT_NAMES.get(part, part) for part in unit.split("/")))


@lru_cache(maxsize=1000)
def read_unit(text: str) -> str:
    """Return our spelling of a unit as somebody wrote it: `Kg CO₂ / L` is `kgCO2e/l`."""
    tidied = re.sub(r"\bper\b", "/", text.lower()).translate(str.maketrans("₂²³", "223", " .-"))
    parts = tidied.split("/")
    if {"ton", "tons"} & set(parts):
        raise BadValueError(_("“ton” is ambiguous. Write t for the metric tonne."))
    if len(parts) > 2 or not set(parts) <= _SPELLINGS.keys():
        raise BadValueError(_("“%(unit)s” is not a unit that Stillbook knows.") % {"unit": text})
    return "/".join(_SPELLINGS[part] for part in parts)


def known_unit(text: str) -> str:
    """Return our spelling of a unit, or nothing if the text is none."""
    try:
        return read_unit(text)
    except BadValueError:
        return ""


def is_unit(text: str) -> bool:
    return bool(known_unit(text))


@lru_cache(maxsize=1000)
def _kind(unit: str) -> tuple[str, ...]:
    """Return dimensions above and below the bar, uncancelled: kg/t is not the same kind as l/kl."""
    return tuple(str(pint_unit(part).dimensionality) for part in unit.split("/"))


def _is_inverse(unit: str, other: str) -> bool:
    return other in _FUEL_ECONOMY and _kind(unit) == _kind(other)[::-1]


def same_kind(unit: str, other: str) -> bool:
    return unit == other or _kind(unit) == _kind(other) or _is_inverse(unit, other)


@lru_cache(maxsize=1000)
def _factor(unit: str, to: str) -> Fraction:
    return Fraction(registry().Quantity(Fraction(1), pint_unit(unit)).to(pint_unit(to)).magnitude)


def convert(number: Decimal, unit: str, to: str) -> Decimal:
    if unit == to:
        return number
    if not _is_inverse(unit, to):
        exact = Fraction(number) * _factor(unit, to)
    elif number:
        exact = 1 / (Fraction(number) * _factor(unit, "/".join(reversed(to.split("/")))))
    else:
        raise BadValueError(_("Must be above 0."))
    return Decimal(plain(ARITHMETIC.divide(exact.numerator, exact.denominator)))


def show_unit(unit: str) -> str:
    return unit.replace("CO2", "CO₂").replace("m3", "m³").replace("m2", "m²").replace("a2", "a²")


def with_unit(number: str, unit: str) -> str:
    return f"{number}{unit}" if unit in ("", "%") else f"{number}\u00a0{show_unit(unit)}"
