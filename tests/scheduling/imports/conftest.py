import pytest

from people.importing.records import Choices
from people.importing.tables import read_tables
from people.models import Person, Rank
from scheduling.imports import services as imports
from tests.spreadsheets import written


@pytest.fixture
def four(unit):
    """Invented people, by war name."""
    people = [
        ("8100011", "2S", "Ana Bulhões Falsa", "Bulhões"),
        ("8100022", "CB", "Ivo Leme Prado", "Prado"),
        ("8100033", "S1", "Rui Falso Leme", "Leme"),
        ("8100044", "S2", "Téo de Souza Xavier", "De Souza"),
    ]
    return {
        war_name: Person.objects.create(
            service_number=number,
            rank=Rank.objects.get(code=rank),
            full_name=full_name,
            war_name=war_name,
        )
        for number, rank, full_name, war_name in people
    }


@pytest.fixture
def send(four):
    """Previews a file or an indented text, and stores it if told to."""

    def sent(importer, data, store=False, **choices):
        tables = read_tables(written(data) if isinstance(data, str) else data, importer.schema)
        given = {"importer": importer, "tables": tables, "choices": Choices(**choices)}
        preview = imports.preview(**given)
        if store:
            assert preview.faults == []
            imports.store(**given, digest=preview.digest, actor=None)
        return preview

    return sent


@pytest.fixture
def rows_of(send):
    def rows(importer, data, *keys, **choices):
        preview = send(importer, data, **choices)
        assert preview.faults == []
        assert preview.reading.column_doubts == []
        assert preview.is_ready or preview.plan.unstorable
        return sorted(" ".join(str(row.get(key)) for key in keys) for row in preview.plan.rows)

    return rows
