"""Invoice numbers, told apart by their letters and digits and not by their spelling."""

import re
import unicodedata


def invoice_key(number: str) -> str:
    """Reduce an invoice number to its letters and digits: "inv 00-12" is "INV12"."""
    letters = re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", number)).upper()
    if not letters.isascii():
        letters = "".join(str(unicodedata.decimal(char, char)) for char in letters)
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", letters) or number
