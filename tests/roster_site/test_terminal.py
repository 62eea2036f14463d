from io import StringIO

import pytest
from django.core.management import call_command

from people.models import Unit


class Terminal(StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("output", "name", "of_unit", "of_computer", "word"),
    [
        (Terminal, "Invented unit", "pt-br", "en_US.UTF-8", "senha"),
        (Terminal, "Invented unit", "en", "pt_BR.UTF-8", "password"),
        (Terminal, "", "pt-br", "en_US.UTF-8", "password"),
        (Terminal, "", "pt-br", "Portuguese_Brazil.1252", "senha"),
        (StringIO, "Invented unit", "pt-br", "pt_BR.UTF-8", "password"),
    ],
)
def test_a_terminal_gets_the_units_language_and_a_program_english(
    unit, monkeypatch, output, name, of_unit, of_computer, word
):
    Unit.objects.update(name=name, language=of_unit)
    monkeypatch.setattr("locale.setlocale", lambda category: of_computer)
    call_command("recover_admin", stdout=(printed := output()))
    assert word in printed.getvalue()
