"""What every search ignores: case and accents. It is done here, as the databases differ."""

import unicodedata

# Only the accents that Latin, Greek and Cyrillic share. Thai marks make another word, and stay.
_ACCENTS = dict.fromkeys(range(0x0300, 0x0370))
# Unicode does not take these apart. Ð (eth) is often typed for the Vietnamese Đ.
_LETTERS = {"đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ł": "l", "ø": "o", "æ": "ae", "œ": "oe"}
_PLAIN = {**_ACCENTS, **str.maketrans(_LETTERS)}


def fold(text: str) -> str:
    """Reduce a text to what a search compares: "Đồng" is "dong"."""
    if text.isascii():
        return text.lower()
    apart = unicodedata.normalize("NFKD", text).casefold()
    return unicodedata.normalize("NFC", apart.translate(_PLAIN))
