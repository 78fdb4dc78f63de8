from functools import cache

import pycountry

from .language.messages import gettext as _
from .language.numbers import BadValueError

LANGUAGES = ("en", "th", "vi", "pt")  # of the names and dates in people's files
_SHORT_NAMES = {"ประเทศไทย": "TH", "uk": "GB", "korea": "KR", "uae": "AE", "lao pdr": "LA"}


@cache
def country_names() -> dict[str, str]:
    """Return English names by ISO 3166-1 alpha-2 code, in the order of the names."""
    countries = sorted(pycountry.countries, key=lambda country: country.name)
    return {country.alpha_2: country.name for country in countries}


@cache
def _local_names() -> dict[str, str]:
    from babel import Locale

    tables = (Locale(language).territories.items() for language in LANGUAGES)
    codes = {name.casefold(): code for table in tables for code, name in table}
    return {name: code for name, code in codes.items() if code in country_names()} | _SHORT_NAMES


def country_code(text: str) -> str:
    """Find a country's code from its code or its name, in any letter case."""
    wanted = " ".join(text.split())
    try:
        return str(pycountry.countries.lookup(wanted).alpha_2)
    except LookupError:
        if code := _local_names().get(wanted.casefold()):
            return code
        message = _("“%s” is not a country's name or ISO code.")
        raise BadValueError(message % text[:60]) from None
