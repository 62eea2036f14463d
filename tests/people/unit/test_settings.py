import pytest
from django.forms import model_to_dict

from people.models import Unit


@pytest.mark.parametrize(
    ("region", "zone", "is_questioned"),
    [
        ("US-VA", "America/Sao_Paulo", True),
        ("US-VA", "America/New_York", False),
        ("BR-AM", "America/Manaus", False),
        ("", "Europe/Lisbon", False),
    ],
)
def test_a_time_zone_of_another_country_is_saved_and_questioned(
    unit, client_of, region, zone, is_questioned
):
    fields = model_to_dict(Unit.load()) | {"region": region, "time_zone": zone}
    page = client_of(unit.admin).post("/unit/", fields, follow=True)
    assert Unit.load().region == region
    assert ("is not in the country" in page.text) == is_questioned
