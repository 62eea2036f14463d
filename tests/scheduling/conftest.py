from datetime import date

import pytest
from django.urls import reverse

from scheduling.edits import services as edits
from scheduling.edits.options import Slot
from scheduling.models import Origin, Post, Version
from scheduling.roster.legality import waive
from scheduling.roster.stored import duties_of
from scheduling.setup.calendar.forms import DateDemandForm
from scheduling.setup.calendar.services import save_entry
from tests import factories
from tests.factories import fresh
from tests.several_rosters import month_of


@pytest.fixture
def july(unit, published, remembered):
    """Published after June, with the same rotation: Soldier00 guards on 25 June and on 1 July."""
    return remembered(_publish_july, unit)


def _publish_july(unit):
    return factories.publish_rotation(unit, factories.open_month(unit, date(2027, 7, 1)))


@pytest.fixture
def slot_of():
    """The place that a person holds on a day of the month."""

    def find(month, person, day):
        month = fresh(month)
        version = month.current or month.draft
        [duty] = duties_of(version, person=person, date=month.first_day.replace(day=day))
        return Slot(month, version, duty.date, Post.objects.get(pk=duty.post_id), duty)

    return find


@pytest.fixture
def hand_over(unit):
    """The sergeant gives a place to someone, waiving whatever that breaks."""

    def edit(slot, person):
        change = slot.given_to(person.pk, Origin.EDIT)
        change = waive(change, slot.referee([person.pk]).breaches(change), "Invented order")
        edits.apply_change(
            month=slot.month,
            base_id=slot.version.pk,
            change=change,
            kind=Version.Kind.EDIT,
            reason="",
            actor=unit.sergeant,
        )

    return edit


@pytest.fixture
def call_up(unit):
    def call(slot, person, keep_on=False):
        edits.call_up(
            slot=slot,
            base_id=slot.version.pk,
            substitute=person,
            keep_on=keep_on,
            actor=unit.sergeant,
        )

    return call


@pytest.fixture
def set_demand(unit):
    def save(post, day, demand):
        form = DateDemandForm({"post": post.pk, "date": day, "demand": demand})
        assert form.is_valid(), form.errors
        save_entry(form=form, actor=unit.admin)

    return save


@pytest.fixture
def place(unit, client_of):
    """Opens a page of the place that a person holds or, given fields, sends its form."""

    def visit(day, post, person, page="", **fields):
        address = f"/days/{day}/{post.pk}/{person.pk if person else 0}/{page}"
        client = client_of(unit.sergeant)
        if not fields:
            return client.get(address, follow=True)
        base = fresh(month_of(post, day.replace(day=1))).current_id
        return client.post(address, {"base": base} | fields, follow=True)

    return visit


@pytest.fixture
def go_back(unit, client_of):
    """Opens the page that undoes or restores a version of a month, or confirms on it."""

    def visit(way, month, number, *, confirm=False):
        address = reverse(f"{way}_version", args=[month, number])
        client = client_of(unit.sergeant)
        if not confirm:
            return client.get(address)
        return client.post(address, {"base": fresh(month).current_id}, follow=True)

    return visit


@pytest.fixture
def enter_swap(unit, client_of):
    """The sergeant enters that a soldier's duty goes to another, for a day of theirs or none."""

    def enter(giver, day, taker, return_day=""):
        address, chosen = f"/swaps/new/{day}/{giver.pk}/", f"{taker.pk}/{return_day}"
        return client_of(unit.sergeant).post(address, {"with": chosen}, follow=True)

    return enter
