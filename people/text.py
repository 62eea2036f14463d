import unicodedata


def fold(text: str) -> str:
    """Drop case and accents, so that "Araújo" and "ARAUJO" compare equal."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))
