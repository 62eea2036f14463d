"""Words of Django's own that our catalogue spells better: in Portuguese, months take no capital.

Nothing imports this file. Listing them here keeps them in the catalogue.
"""

from django.utils.translation import gettext_noop

WORDS = [
    gettext_noop("January"),
    gettext_noop("February"),
    gettext_noop("March"),
    gettext_noop("April"),
    gettext_noop("May"),
    gettext_noop("June"),
    gettext_noop("July"),
    gettext_noop("August"),
    gettext_noop("September"),
    gettext_noop("October"),
    gettext_noop("November"),
    gettext_noop("December"),
    gettext_noop("Sat"),
]
