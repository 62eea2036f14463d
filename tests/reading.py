"""A page as its reader sees it."""

import re
from html import unescape

from django.utils.html import strip_tags


def words_of(response):
    """The text of the page's main part, on one line."""
    assert response.status_code == 200
    [main] = re.findall(r"<main.*</main>", response.text, re.DOTALL)
    return " ".join(unescape(strip_tags(main.replace("<", " <"))).split())
