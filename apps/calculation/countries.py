from functools import cache

import pycountry


@cache
def country_names() -> dict[str, str]:
    """English names by ISO 3166-1 alpha-2 code, in the order of the names."""
    countries = sorted(pycountry.countries, key=lambda country: country.name)
    return {country.alpha_2: country.name for country in countries}
