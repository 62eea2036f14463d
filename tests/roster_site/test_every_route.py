from urllib.parse import parse_qs, urlsplit

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, resolve

from tests import busy_unit, factories
from tests.site_map import ROUTES, page_views, people_by_role
from tests.site_map.routes import ANYONE


def patterns(resolver):
    for entry in resolver.url_patterns:
        yield from patterns(entry) if isinstance(entry, URLResolver) else [entry]


class AnyId(dict):
    def __missing__(self, name):
        return 1


def test_every_route_is_in_the_table():
    paths = (urlsplit(route.address.format_map(AnyId())).path for route in ROUTES)
    assert {resolve(path).url_name for path in paths} == {p.name for p in patterns(get_resolver())}


def is_refusal(response, role):
    if role == "anonymous" and response.status_code == 302:
        return response.url.startswith("/login/?next=")
    return response.status_code in (403, 404, 405)


@pytest.mark.parametrize("role", sorted(ANYONE))
def test_each_role_reaches_its_routes_and_no_others(unit, travel, remembered, role):
    travel(busy_unit.TODAY)
    ids, person = remembered(busy_unit.make_busy, unit), people_by_role(unit).get(role)
    client, wrong = Client(), []
    for route in ROUTES:
        address = route.address.format(**ids)
        for method in ("get", "post"):
            with transaction.atomic():
                if person:
                    client.force_login(person)
                response = getattr(client, method)(address, parse_qs(urlsplit(address).query))
                transaction.set_rollback(True)
            client.cookies.clear()
            allowed = role in route.allowed and (method, route.kind) != ("get", "action")
            # A page that takes no POST may say so to anyone.
            takes_no_post = (method, response.status_code) == ("post", 405)
            if is_refusal(response, role) == allowed and not takes_no_post:
                wrong.append((method, route.address, response.status_code))
    assert wrong == []


def test_no_page_makes_more_queries_in_a_unit_ten_times_the_size(db, travel, client_of):
    def count_queries(scale):
        counts = {}
        with transaction.atomic():
            unit = factories.small_unit(size=18 * scale, guards=2 * scale, on_call=scale)
            ids = busy_unit.make_busy(unit)
            clients = {role: client_of(person) for role, person in people_by_role(unit).items()}
            for role, address in page_views():
                with CaptureQueriesContext(connection) as queries:
                    response = clients.get(role, Client()).get(address.format(**ids))
                assert response.status_code == 200, address
                counts[role, address] = len(queries)
            transaction.set_rollback(True)
        return counts

    travel(busy_unit.TODAY)
    large, small = count_queries(10), count_queries(1)
    assert {page: (small[page], large[page]) for page in small if large[page] > small[page]} == {}
