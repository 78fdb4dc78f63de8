from functools import cache

import pycountry

from .language.messages import gettext as _
from .language.numbers import BadValueError

_LOCAL_NAMES = {"ไทย": "TH", "ประเทศไทย": "TH", "việt nam": "VN"}


@cache
def country_names() -> dict[str, str]:
    """Return English names by ISO 3166-1 alpha-2 code, in the order of the names."""
    countries = sorted(pycountry.countries, key=lambda country: country.name)
    return {country.alpha_2: country.name for country in countries}


def country_code(text: str) -> str:
    """Find a country's code from its code or its name, in any letter case."""
    wanted = " ".join(text.split())
    try:
        return _LOCAL_NAMES.get(wanted.casefold()) or pycountry.countries.lookup(wanted).alpha_2
    except LookupError:
        message = _("“%s” is not a country's English name or ISO code.")
        raise BadValueError(message % text[:60]) from None
