"""Random lives of a month of three rosters: a guard, a night watch and a queue of day duties."""

import os
from datetime import time, timedelta

import pytest
from django.db import transaction
from django.forms import model_to_dict
from django.urls import reverse
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from people.models import Absence, Person, Rank
from people.unit import clock
from scheduling.edits import call_ups
from scheduling.edits.options import Slot
from scheduling.edits.undoing import KEEPERS_OWN
from scheduling.models import Assignment, ImposedDuty, Month, Post, Run, Version
from scheduling.publishing.refreshing import refresh_months
from scheduling.roster.comparisons import change_made_by
from scheduling.roster.stored import duties_of
from scheduling.swaps.partners import PartnerSearch
from scheduling.worker import jobs
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import fresh, june
from tests.scheduling.publishing.judges import Judge
from tests.several_rosters import add_roster, month_of

picks = st.integers(0, 10_000)
soon = st.integers(0, 4)  # Days from today: near enough for the steps to get in each other's way.
PLACES_A_DAY = 5
WAIVER = {"reason": "Invented order", "waive": "on"}


def pick(items, number):
    return items[number % len(items)]


def filled(record, *names):
    """A record's fields as its form would send them."""
    fields = model_to_dict(record, names or None)
    fields = {name: value for name, value in fields.items() if value is not None}
    return fields | {"ranks": [rank.pk for rank in fields.get("ranks", ())]}


class Life(RuleBasedStateMachine):
    def __init__(self, unit, client_of, travel):
        super().__init__()
        self.unit, self.client_of, self.travel = unit, client_of, travel
        self.savepoint, self.judge = transaction.savepoint(), Judge()
        self.travel("2027-06-03 12:00")

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    def day(self, ahead):
        return clock.today() + timedelta(ahead)

    def slot(self, number, ahead):
        rows = Assignment.objects.published().filter(date__gte=self.day(ahead))
        row = pick(list(rows.order_by("date", "post", "person")[:PLACES_A_DAY]), number)
        month = month_of(row.post)
        [duty] = duties_of(month.current, date=row.date, person=row.person_id)
        return Slot(month, month.current, duty.date, row.post, duty)

    def send(self, address, month, **fields):
        fields["base"] = fresh(month).current_id
        response = self.client_of(self.unit.sergeant).post(address, fields)
        assert response.status_code in (200, 302)

    def set_up(self, address, **fields):
        """The admin sends a form, and says yes to whatever it warns of."""
        client = self.client_of(self.unit.admin)
        response = client.post(address, fields)
        if response.status_code == 200 and "agreed" in response.context:
            response = client.post(address, fields | {"agreed": response.context["agreed"]})
        elif response.status_code == 200 and "question" in response.context:
            response = client.post(address, fields | {"answer": response.context["question"].key})
        assert response.status_code in (200, 302)

    def send_at(self, slot, page, query="", **fields):
        address = reverse(page, args=[slot.date, slot.post.pk, slot.holder_id])
        self.send(address + query, slot.month, **fields)

    @rule(days=st.integers(1, 2), hour=st.sampled_from(["06", "08", "12", "20"]))
    def time_passes(self, days, hour):
        self.travel(f"{min(self.day(days), june(22))} {hour if self.day(0) < june(22) else 21}:00")
        keep_house()

    @rule(place=picks, ahead=soon, length=st.integers(0, 6))
    def absence(self, place, ahead, length):
        slot = self.slot(place, ahead + 1)
        factories.record_absence(self.unit, slot.holder, slot.date, slot.date + timedelta(length))

    @rule(who=picks, ahead=soon, hour=st.integers(0, 23), rest=st.sampled_from([0, 12, 48]))
    def imposed_duty(self, who, ahead, hour, rest):
        hours = {"name": "Parade", "starts_at": time(hour), "hours": 6, "rest_hours": rest}
        person = pick(self.unit.soldiers, who)
        ImposedDuty.objects.get_or_create(person=person, date=self.day(ahead + 1), defaults=hours)
        refresh_months()

    @rule(ahead=soon, spared=st.integers(0, 4))
    def nearly_everyone_is_away(self, ahead, spared):
        day = self.day(ahead + 1)
        away = self.unit.soldiers[spared:]
        Absence.objects.bulk_create(Absence(person=p, first_day=day, last_day=day) for p in away)
        refresh_months()
        self.approve_drafts()

    @rule(which=picks, ahead=soon, hour=st.integers(0, 23), length=st.sampled_from([6, 12, 24]))
    def new_hours(self, which, ahead, hour, length):
        post = pick(list(Post.objects.order_by("id")), which)
        fields = filled(post, "name", "on_working_days", "on_red_days", "ranks", "rest_hours")
        hours = {"starts_at": f"{hour:02}:00", "hours": length, "hours_from": self.day(ahead)}
        self.set_up(reverse("post", args=[post.pk]), **fields | hours)

    @rule(which=picks, ahead=soon)
    def close_post(self, which, ahead):
        post = pick(list(Post.objects.exclude(pk=self.unit.guard.pk).order_by("id")), which)
        self.set_up(reverse("close_post", args=[post.pk]), retired_from=self.day(ahead))

    @rule(place=picks, ahead=soon)
    def promote_out_of_the_guard(self, place, ahead):
        address = reverse("promote", args=[self.slot(place, -1).holder_id])
        self.set_up(address, rank=Rank.objects.get(code="CB").pk, day=self.day(ahead))

    @rule(which=picks, guards=st.integers(1, 2), rest_days=st.integers(1, 2))
    def afresh(self, which, guards, rest_days):
        month = pick(list(Month.objects.all()), which)
        fields = filled(month.rules) | {"rest_days": rest_days}
        for days in ("on_working_days", "on_red_days"):
            fields[f"{days}_{self.unit.guard.pk}"] = guards
        self.send(reverse("afresh", args=[month]), month, **fields)
        self.approve(month)

    @rule()
    def approve_drafts(self):
        for month in Month.objects.all():
            self.approve(month)

    def approve(self, month):
        for run in Run.objects.rostering().active().filter(month=month):
            jobs.execute(run.pk)
        if draft_id := fresh(month).draft_id:
            yes = {"draft": draft_id, "asked": "on", "with_gaps": "on"}
            self.send(reverse("publish", args=[month]), month, **yes)

    @rule(place=picks, ahead=st.integers(0, 1), keep_on=st.booleans())
    def call_up(self, place, ahead, keep_on):
        slot = self.slot(place, ahead)
        self.judge.expect_correction(slot.date)
        if keep_on and (outgoing := next(call_ups.outgoing_guard(slot), None)):
            self.send_at(slot, "cover", keep=outgoing.person.pk)
        elif found := call_ups.on_call_options(slot) or call_ups.legal_substitutes(slot, 1):
            self.send_at(slot, "cover", call=found[0].person.pk)

    @rule(place=picks, ahead=soon, other=picks)
    def swap(self, place, ahead, other):
        slot, ways = self.slot(place, ahead), []
        for partner in PartnerSearch(slot.month, slot.duty, self.unit.soldiers).partners():
            days = [own.date for own in partner.in_return if own.date <= self.day(5)]
            ways += [f"{partner.person.pk}/{day}" for day in days + [""] * partner.can_take_it]
        if ways:
            address = reverse("new_swap", args=[slot.date, slot.holder_id])
            self.send(address, slot.month, **{"with": pick(ways, other)})

    @rule(place=picks, ahead=st.integers(-1, 4), who=picks, waive=st.booleans())
    def edit(self, place, ahead, who, waive):
        busy = Assignment.objects.published().filter(date=self.day(ahead)).values("person")
        free = Person.objects.soldiers().exclude(pk__in=busy).order_by("pk")
        query = f"?to={pick(list(free), who).pk}"
        slot = self.slot(place, ahead)
        self.judge.expect_correction(slot.date)
        self.send_at(slot, "confirm_edit", query, **WAIVER if waive else {})

    @rule(which=picks, waive=st.booleans(), undo=st.booleans())
    def go_back(self, which, waive, undo):
        versions = Version.objects.exclude(number=None).order_by("-id")
        if changes := list(versions.filter(kind__in=KEEPERS_OWN)):
            version = pick(changes, which) if undo else pick(changes, which).parent
            if undo and version.kind != Version.Kind.SWAP:
                self.judge.expect_correction(*(d.date for d in change_made_by(version).added))
            page = "undo_version" if undo else "restore_version"
            address = reverse(page, args=[version.month, version.number])
            self.send(address, version.month, **WAIVER if waive else {})

    @invariant()
    def all_is_well(self):
        self.judge.look(self.unit)


def publish_three_rosters(unit):
    Post.objects.filter(pk=unit.reserve.pk).update(rest_hours=0)
    unit.guard.ranks.set([unit.soldiers[0].rank])
    add_roster("Night", starts_at=time(18), hours=14, rest_hours=24)
    add_roster("Day", rules={"method": "queue"}, starts_at=time(7), hours=12, rest_hours=12)
    factories.solve_month(unit, factories.open_month(unit))
    for month in Month.objects.all():
        factories.publish_draft(unit, month)


@pytest.fixture
def new_life(unit, client_of, travel, remembered):
    remembered(publish_three_rosters, unit)
    return lambda: Life(unit, client_of, travel)


def test_no_life_shortens_a_rest_hides_a_gap_or_rewrites_the_past(new_life):
    """The same few lives each time. `TEST_LIVES=50` draws that many longer ones, anew."""
    lives = os.environ.get("TEST_LIVES")
    run_state_machine_as_test(
        new_life,
        settings=settings(
            max_examples=int(lives or 4),
            stateful_step_count=25 if lives else 12,
            deadline=None,
            derandomize=not lives,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )


def test_every_step_of_a_life_can_publish(new_life):
    """A step that the pages always refused would leave the random lives proving nothing."""
    life = new_life()
    tour = [
        ("call_up", life.call_up, {"place": 0, "ahead": 1, "keep_on": False}),
        ("undo", life.go_back, {"which": 0, "waive": True, "undo": True}),
        ("swap", life.swap, {"place": 0, "ahead": 2, "other": 0}),
        ("restore", life.go_back, {"which": 0, "waive": True, "undo": False}),
        ("call_up", life.call_up, {"place": 0, "ahead": 0, "keep_on": True}),
        ("edit", life.edit, {"place": 0, "ahead": 3, "who": 0, "waive": True}),
        (None, life.absence, {"place": 0, "ahead": 4, "length": 3}),
        ("repair", life.approve_drafts, {}),
        (None, life.time_passes, {"days": 2, "hour": "08"}),
        ("hours", life.new_hours, {"which": 0, "ahead": 1, "hour": 7, "length": 12}),
        (None, life.promote_out_of_the_guard, {"place": 0, "ahead": 0}),
        ("afresh", life.afresh, {"which": 0, "guards": 1, "rest_days": 1}),
        ("closing", life.close_post, {"which": 0, "ahead": 0}),
        ("repair", life.nearly_everyone_is_away, {"ahead": 1, "spared": 0}),
    ]
    for kind, step, choices in tour:
        before = set(Version.objects.exclude(number=None))
        step(**choices)
        life.all_is_well()
        published = set(Version.objects.exclude(number=None)) - before
        assert {version.kind for version in published} == {kind} - {None}, choices
    assert not Assignment.objects.published().filter(date=life.day(2)).exists()
    assert Person.objects.soldiers().filter(rank__code="CB").count() == 1
