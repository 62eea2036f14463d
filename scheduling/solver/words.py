"""Marks for `makemessages`. The solver imports no Django, so the site translates these later."""


def gettext_noop(phrase: str) -> str:
    return phrase


def ngettext(singular: str, plural: str) -> tuple[str, str]:
    """Both forms of a phrase. The site picks one by the count."""
    return singular, plural
