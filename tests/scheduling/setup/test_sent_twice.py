from functools import partial

import pytest
from django.urls import reverse

from people.models import AuditEntry
from tests import factories
from tests.racing import race

ONE_A_DAY = {"on_working_days": 1, "on_red_days": 1}
OFFICER = {"method": "queue", "starts_at": "08:00", "hours": 24, "rest_days": 2}
OFFICER |= {"on_working_days_0": 1, "on_red_days_0": 1, "first_month": "2027-06-01"}


@pytest.mark.django_db(transaction=True)
def test_each_form_sent_twice_at_once_does_its_work_once(travel, client_of):
    unit = factories.small_unit()
    factories.open_month(unit)
    guard, soldier = unit.guard.pk, unit.soldiers[0].pk
    own_demand = {f"{day}_{post.pk}": 1 for day in ONE_A_DAY for post in (unit.guard, unit.reserve)}
    forms = {
        "/months/2027-06/settings/demand/": own_demand,
        "/months/2027-06/settings/last-duties/": {f"last_{soldier}": "2027-05-31"},
        "/posts/new/": {"name": "Gate", "kind": "duty", "starts_at": "08:00", **ONE_A_DAY},
        f"/posts/{guard}/close/": {"retired_from": "2027-06-20"},
        "/rosters/new/officer/": {"name": "Officer", "first_name": "Guard", **OFFICER},
        "/calendar/red/new/": {"date": "2027-06-08", "name": "Invented"},
        "/calendar/demand/new/": {"post": guard, "date": "2027-06-08", "demand": 3},
        "/people/several/": {"person": soldier, "qualification": "Driver"},
        reverse("new_rank"): {"code": "T1", "name": "Taifeiro", "level": 25},
    }
    clients = [client_of(unit.admin), client_of(unit.admin)]
    for address, fields in forms.items():
        before = AuditEntry.objects.count()
        race(*(partial(client.post, address, fields) for client in clients))
        assert AuditEntry.objects.count() == before + 1, address
