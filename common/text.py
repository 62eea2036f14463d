"""People's text, compared and laid out safely."""

import unicodedata


def fold(text: str) -> str:
    """Drop case and accents, so that "Araújo" and "ARAUJO" compare equal."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))


def one_line(text: object) -> str:
    """People's text with no line break or control character to upset a layout."""
    composed = unicodedata.normalize("NFC", str(text))
    kept = (" " if unicodedata.category(letter) == "Cc" else letter for letter in composed)
    return " ".join("".join(kept).split())
