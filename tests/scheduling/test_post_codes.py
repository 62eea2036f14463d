import pytest

from scheduling.models import Post


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Guard", "GU"),
        ("Oficial de dia", "OD"),
        ("Vigia 08-12", "V08"),
        ("Vigia 16 às 20", "V16"),
        ("Portão 12", "P12"),
        ("2º quarto", "2Q"),
        ("Sentinela norte 1200", "SN12"),
    ],
)
def test_a_post_with_no_code_goes_by_its_initials_and_first_number(name, code):
    assert Post(name=name).short_code == code
