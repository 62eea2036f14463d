import pytest

from scheduling.edits import services as edits
from scheduling.edits.options import Slot
from scheduling.models import Origin, Post, Version
from scheduling.roster.legality import waive
from scheduling.roster.stored import duties_of
from scheduling.setup import services as setup
from scheduling.setup.forms import DateDemandForm
from tests.factories import fresh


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
        setup.save(form=form, actor=unit.admin)

    return save
