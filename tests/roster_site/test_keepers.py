"""Every route, tried by a sergeant who keeps only another roster, and with twenty rosters."""

import re
from io import BytesIO
from urllib.parse import parse_qs, urlsplit
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from people.models import Absence, Person
from preferences.models import Wish
from scheduling.models import Keeper, Membership, Month, Roster
from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.enrolling import enrol_rosters
from scheduling.roster.stored import duties_of
from tests import busy_unit, factories
from tests.factories import JUNE, logged_in
from tests.several_rosters import add_roster, draft_by_hand, month_of, publish_by_hand
from tests.site_map import ROUTES, page_views, people_by_role
from tests.site_map.routes import PRIVATE


def add_small_roster(unit, number):
    """Its one member stands a duty in June, has one in July's draft, and may wish for August."""
    post = add_roster(f"Annex {number}", on_working_days=0, on_red_days=0)
    member = factories.add_person(f"Annexed{number}", 9000 + number)
    Roster.objects.filter(pk=post.roster_id).update(only_named=True)
    Membership.objects.create(roster=post.roster, person=member)
    Membership.objects.create(roster=unit.guard.roster, person=member, part="none")
    for month in Month.objects.filter(roster=unit.guard.roster):
        enrol_rosters(window=month.window)
    for day in (factories.june(10), factories.june(13), busy_unit.JULY):
        post.dates.create(date=day, demand=1)
    publish_by_hand(unit, month_of(post, JUNE), [(10, post, member), (13, post, member)])
    draft_by_hand(month_of(post, busy_unit.JULY), [(1, post, member)])
    return post.roster


@pytest.fixture
def addresses(unit, travel, remembered):
    travel(busy_unit.TODAY)
    ids = remembered(busy_unit.make_busy, unit)
    addresses = [route.address.format(**ids) for route in ROUTES if "sergeant" in route.allowed]
    return [address for address in addresses if not address.startswith("/account/")]


@pytest.fixture
def outsider(unit, addresses):
    sergeant = factories.add_person("Outsider", 3, "2S", is_sergeant=True, is_soldier=False)
    Keeper.objects.create(person=sergeant).rosters.add(add_small_roster(unit, 1))
    return sergeant


def stored():
    """All that is kept of rosters, wishes and absences, but for whether a notice was seen."""
    models = [Absence, Wish, *apps.get_app_config("scheduling").get_models()]
    rows = {model.__name__: list(model.objects.order_by("pk").values()) for model in models}
    del rows["Notice"]
    return rows


def test_the_keeper_of_another_roster_changes_nothing_in_this_one(unit, addresses, outsider):
    before, changed = stored(), []
    for address in addresses:
        with transaction.atomic():
            response = logged_in(outsider).post(address, parse_qs(urlsplit(address).query))
            if names_a_record(address) and response.status_code not in (403, 404, 405):
                is_read_only = response.status_code == 200 and is_open_to_soldiers(unit, address)
                if not is_read_only:
                    changed.append((address, response.status_code))
            elif response.status_code < 400 and stored() != before:
                changed.append((address, "wrote"))
            transaction.set_rollback(True)
    assert changed == []


def names_a_record(address):
    """Every month, day and id in the table is the first roster's."""
    return any(letter.isdigit() for letter in urlsplit(address).path)


def is_open_to_soldiers(unit, address):
    return logged_in(unit.soldiers[-1]).get(address).status_code == 200


def test_the_keeper_of_another_roster_reads_no_draft_wish_or_reason(unit, addresses, outsider):
    """What they see is the same when all of those are different."""
    twins = unit.soldiers[:2]
    Person.objects.filter(pk__in=[twin.pk for twin in twins]).update(weight=5)
    seen = pages_for(outsider, addresses)
    before = pages_for(unit.sergeant, [f"{busy_unit.JULY:/months/%Y-%m}/grid/", "/absences/"])
    for month in Month.objects.filter(roster=unit.guard.roster).exclude(draft=None):
        duties = duties_of(month.draft)[::2]
        set_draft(
            month=month, draft=store_version(month=month, duties=duties, kind=month.draft.kind)
        )
    exchange_wishes(*twins)
    Absence.objects.update(reason="course", note="")
    after = pages_for(unit.sergeant, before)
    assert all(after[address] != page for address, page in before.items())

    again = pages_for(outsider, addresses)
    assert [address for address in seen if seen[address] != again[address]] == []
    assert [address for address, page in seen.items() if PRIVATE.encode() in page] == []


def exchange_wishes(first, second):
    """With the same duties and weight, the unit's totals, which anyone may see, stay put."""
    wishes = list(Wish.objects.filter(person__in=[first, second]))
    Wish.objects.filter(person__in=[first, second]).delete()
    for wish in wishes:
        wish.person = second if wish.person == first else first
    Wish.objects.bulk_create(wishes)


def pages_for(person, addresses):
    client, pages = logged_in(person), {}
    for address in addresses:
        with transaction.atomic():
            response = client.get(address, follow=True)
            transaction.set_rollback(True)
        pages[address] = lasting_part(response)
    return pages


def lasting_part(response):
    """A response without the tokens and time stamps that differ on every visit."""
    body = response.getvalue()
    if body.startswith(b"PK"):
        with ZipFile(BytesIO(body)) as archive:
            parts = [name for name in archive.namelist() if not name.startswith("docProps")]
            return b"".join(map(archive.read, parts))
    if body.startswith(b"%PDF"):
        return b"".join(re.findall(rb"stream.*?endstream", body, re.DOTALL))
    return re.sub(rb"[A-Za-z0-9]{64}", b"", body)


def test_no_page_makes_more_queries_with_twenty_rosters_than_with_two(unit, travel, remembered):
    def count_queries():
        counts = {}
        clients = {role: logged_in(person) for role, person in people_by_role(unit).items()}
        for role, address in page_views():
            with transaction.atomic(), CaptureQueriesContext(connection) as queries:
                response = clients.get(role, Client()).get(address.format(**ids))
                transaction.set_rollback(True)
            assert response.status_code == 200, address
            counts[role, address] = len(queries)
        return counts

    def add_shared_roster(number):
        add_small_roster(unit, number).memberships.create(person=unit.soldiers[0])

    travel(busy_unit.TODAY)
    ids = remembered(busy_unit.make_busy, unit)
    add_shared_roster(1)
    few = count_queries()
    for number in range(2, 20):
        add_shared_roster(number)
    many = count_queries()
    assert {page: (few[page], many[page]) for page in few if many[page] > few[page]} == {}
