"""Random lives of a published month, judged by rules written here and nowhere else."""

from collections import Counter
from contextlib import suppress
from itertools import combinations

from django.core.exceptions import ValidationError
from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from people.models import Absence
from people.unit import clock
from scheduling.edits import call_ups, options
from scheduling.edits import services as edits
from scheduling.models import Origin, Post, Run, Version
from scheduling.roster.comparisons import change_to_restore
from scheduling.roster.gaps import cover_of
from scheduling.roster.legality import referee_of, waive
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from scheduling.worker import jobs
from tests import factories
from tests.factories import fresh, june

picks = st.integers(0, 10_000)


def pick(items, number):
    return items[number % len(items)]


def unwaived_faults(duties):
    for first, second in combinations(sorted(duties), 2):
        too_close = first.person_id == second.person_id and (second.date - first.date).days <= 2
        if too_close and not (first.waiver or second.waiver):
            yield f"rest: {first} and {second}"
    weekends = Counter(d.person_id for d in duties if d.date.weekday() >= 5 and not d.waiver)
    yield from (f"weekends: {person}" for person, days in weekends.items() if days > 2)


class Life(RuleBasedStateMachine):
    def __init__(self, unit, month, travel, kinds_published):
        super().__init__()
        self.unit, self.month, self.travel = unit, month, travel
        self.kinds_published = kinds_published
        self.savepoint, self.history = transaction.savepoint(), {}
        self.travel("2027-06-03 12:00")

    def teardown(self):
        self.kinds_published.update(
            Version.objects.exclude(number=None).values_list("kind", flat=True)
        )
        transaction.savepoint_rollback(self.savepoint)

    def slot(self, number, **filters):
        month = fresh(self.month)
        duty = pick(sorted(duties_of(month.current, **filters)), number)
        return options.Slot(
            month, month.current, duty.date, Post.objects.get(pk=duty.post_id), duty
        )

    def attempt(self, change, kind, waived):
        if waived:
            referee = referee_of(self.month, fresh(self.month).current, change.person_ids)
            change = waive(change, referee.breaches(change), "Invented order")
        with suppress(ValidationError):
            edits.apply_change(
                month=self.month,
                base_id=fresh(self.month).current_id,
                change=change,
                kind=kind,
                reason="",
                actor=self.unit.sergeant,
            )

    @rule(days=st.integers(1, 3))
    def time_passes(self, days):
        self.travel(f"{june(min(clock.today().day + days, 27))} 12:00")

    @rule(who=picks, start=st.integers(1, 30), length=st.integers(0, 9), approve=st.booleans())
    def absence(self, who, start, length, approve):
        factories.record_absence(
            self.unit, pick(self.unit.soldiers, who), june(start), june(min(start + length, 30))
        )
        if approve:
            for run in Run.objects.rostering().active():
                jobs.execute(run.pk)
            if fresh(self.month).draft:
                factories.publish_draft(self.unit, self.month)

    @rule(place=picks, keep_on=st.booleans())
    def call_up(self, place, keep_on):
        slot = self.slot(place, post=self.unit.guard)
        found = call_ups.outgoing_guard(slot) if keep_on else call_ups.on_call_options(slot)
        if found:
            edits.call_up(
                slot=slot,
                base_id=slot.version.pk,
                substitute=found[0].person,
                keep_on=keep_on,
                actor=self.unit.sergeant,
            )

    @rule(place=picks, other=picks, give_away=st.booleans())
    def swap(self, place, other, give_away):
        mine = self.slot(place, date__gt=clock.today())
        theirs = self.slot(other, date__gte=mine.date)
        with suppress(ValidationError):
            swaps.enter(
                month=self.month,
                duty=mine.duty,
                taker=theirs.holder,
                returned=None if give_away else theirs.duty,
                actor=self.unit.sergeant,
            )

    @rule(place=picks, who=picks, waive=st.booleans())
    def edit(self, place, who, waive):
        self.attempt(
            self.slot(place).given_to(pick(self.unit.soldiers, who).pk, Origin.EDIT),
            Version.Kind.EDIT,
            waive,
        )

    @rule(which=picks, waive=st.booleans())
    def restore(self, which, waive):
        version = pick(list(Version.objects.exclude(number=None).order_by("number")), which)
        self.attempt(change_to_restore(version), Version.Kind.RESTORE, waive)

    @invariant()
    def versions_are_legal_and_never_change(self):
        for version in Version.objects.exclude(number=None):
            duties = sorted(duties_of(version))
            if version.pk not in self.history:
                assert list(unwaived_faults(duties)) == []
            assert self.history.setdefault(version.pk, duties) == duties

    @invariant()
    def gaps_are_flagged(self):
        month, today = fresh(self.month), clock.today()
        duties, absences = duties_of(month.current), list(Absence.objects.all())
        missing = Counter(
            {
                (day, post.pk): post.on_working_days
                for day in month.days
                for post in (self.unit.guard, self.unit.reserve)
            }
        )
        for duty in duties:
            away = any(
                a.person_id == duty.person_id and a.first_day <= duty.date <= a.last_day
                for a in absences
            )
            missing[duty.date, duty.post_id] -= not away
        assert min(missing.values()) >= 0
        flagged = Counter(
            (gap.date, gap.post.pk) for gap in cover_of(month.current, since=today).gaps
        )
        assert flagged == Counter(
            {cell: count for cell, count in missing.items() if cell[0] >= today}
        )


def test_every_published_version_is_legal_and_every_gap_is_flagged(unit, published, travel):
    kinds_published = Counter()

    run_state_machine_as_test(
        lambda: Life(unit, published, travel, kinds_published),
        settings=settings(
            max_examples=14,
            stateful_step_count=16,
            deadline=None,
            derandomize=True,
            suppress_health_check=list(HealthCheck),
        ),
    )
    assert set(kinds_published) == {"solved", "repair", "call_up", "swap", "edit", "restore"}
