"""The language of commands: the unit's in a terminal, and English for a program or a file."""

import locale
import sys
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.db import DatabaseError
from django.utils import translation

from people.models import Unit


class TranslatedCommand(BaseCommand):
    def execute(self, *args: Any, **options: Any) -> Any:
        output = options.get("stdout") or sys.stdout
        with translation.override(_readers_language() if output.isatty() else "en"):
            return super().execute(*args, **options)


def _readers_language() -> str:
    """The computer's, until the admin has saved the unit's settings."""
    with suppress(DatabaseError):  # It may be new, or be what the command is to mend.
        chosen = Unit.objects.exclude(name="").values_list("language", flat=True).first()
        if chosen and not settings.IS_DEMO:
            return chosen
    of_computer = locale.setlocale(locale.LC_CTYPE)  # Windows spells it out.
    return "pt-br" if of_computer.startswith(("pt", "Portuguese")) else "en"
