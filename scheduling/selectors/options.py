"""The ways to change one place in a roster, each with the rules that it would break."""

import datetime
from dataclasses import dataclass
from functools import cached_property

from people.models import Person
from preferences.models import Wish
from scheduling.models import Month, Origin, Post, Version
from scheduling.roster import Change, Duty
from scheduling.selectors.crew import Crew
from scheduling.selectors.gaps import find_gaps
from scheduling.selectors.legality import Breach, Referee
from scheduling.selectors.rosters import duties_between, duties_of, first_day_to_come
from scheduling.selectors.swaps import exchange


@dataclass(frozen=True)
class Option:
    person: Person | None
    post: Post
    change: Change
    breaches: list[Breach]
    load: int = 0  # The person's days this month.

    @property
    def is_possible(self) -> bool:
        return all(breach.waivable for breach in self.breaches)


@dataclass(frozen=True)
class Slot:
    """A place at a post on a day, held by someone or empty, in the draft or the roster in force."""

    month: Month
    version: Version
    date: datetime.date
    post: Post
    duty: Duty | None

    @cached_property
    def holder(self) -> Person | None:
        return (
            Person.objects.select_related("rank").get(pk=self.duty.person_id) if self.duty else None
        )

    @property
    def holder_id(self) -> int:
        return self.duty.person_id if self.duty else 0

    @cached_property
    def referee(self) -> Referee:
        return Referee(Crew(self.month), duties_of(self.version))

    def given_to(self, person_id: int, origin: Origin) -> Change:
        if self.duty:
            return exchange(self.duty, person_id, None, origin)
        return Change(added=(Duty(self.date, self.post.pk, person_id, None, origin.value, True),))

    def moved_to(self, day: datetime.date, post_id: int, other: Duty | None) -> Change:
        """The holder goes to another place; whoever was there comes here."""
        assert self.duty
        if other:
            return exchange(self.duty, other.person_id, other, Origin.EDIT)
        moved = Duty(day, post_id, self.duty.person_id, None, Origin.EDIT.value, True)
        return Change((self.duty,), (moved,))


def replacements(slot: Slot, origin: Origin) -> list[Option]:
    """Everyone else, best first: legal, least loaded, willing, junior."""
    referee = slot.referee
    wishes = slot.month.window.wishes.filter(date=slot.date, for_on_call=False)
    reluctance = {
        person_id: 1 if kind == Wish.Kind.UNWANTED else -1
        for person_id, kind in wishes.values_list("person_id", "kind")
    }
    ranked = []
    for juniority, person in enumerate(reversed(referee.crew.people)):
        if person.pk != slot.holder_id:
            change, load = slot.given_to(person.pk, origin), len(referee.own[person.pk])
            option = Option(person, slot.post, change, referee.breaches(change), load)
            merit = (
                not option.is_possible,
                bool(option.breaches),
                load,
                reluctance.get(person.pk, 0),
            )
            ranked.append((merit, juniority, option))
    return [option for *_, option in sorted(ranked)]


def moves(slot: Slot, day: datetime.date) -> list[Option]:
    """The places on another day to which the holder could go, legal ones first."""
    referee, crew = slot.referee, slot.referee.crew
    there = duties_of(slot.version, date=day)
    empty = {gap.post.pk for gap in find_gaps(crew, there, since=day, until=day) if not gap.person}
    places = [(post_id, None) for post_id in sorted(empty)] + [(d.post_id, d) for d in there]
    options = []
    for post_id, other in places:
        if (day, post_id) != (slot.date, slot.post.pk) and not (
            other and other.person_id == slot.holder_id
        ):
            change = slot.moved_to(day, post_id, other)
            person = crew.person[other.person_id] if other else None
            options.append(
                Option(person, crew.staffing.post[post_id], change, referee.breaches(change))
            )
    return sorted(options, key=lambda option: (not option.is_possible, bool(option.breaches)))


def legal_substitutes(slot: Slot) -> list[Option]:
    """Best first, and without those who have themselves failed to show that day."""
    covered = duties_of(slot.version, date=slot.date, origin__in=[Origin.CALL_UP, Origin.KEPT_ON])
    missing = {duty.rostered_id for duty in covered}
    return [
        option
        for option in replacements(slot, Origin.CALL_UP)
        if not option.breaches and option.person and option.person.pk not in missing
    ]


def on_call_options(referee: Referee, slot: Slot) -> list[Option]:
    """Those on call who may take the place, most junior first."""
    crew, options = referee.crew, []
    if slot.post.is_on_call:
        return []
    for person in reversed(crew.people):
        waiting = next((duty for duty in referee.own[person.pk] if duty.date == slot.date), None)
        if waiting and crew.staffing.post[waiting.post_id].is_on_call:
            change = Change(removed=(waiting,)) + slot.given_to(person.pk, Origin.CALL_UP)
            # They keep the same day, so a waiver that covered it still does.
            change = change.waived([person.pk], waiting.waiver)
            eligible = slot.post.pk in crew.posts_of[person.pk]
            if eligible and all(breach.waiver for breach in referee.breaches(change)):
                options.append(Option(person, slot.post, change, []))
    return options


def outgoing_guard(slot: Slot) -> list[Option]:
    """The last resort: yesterday's guard, most junior first."""
    referee, eve = slot.referee, slot.date - datetime.timedelta(1)
    served = {duty.person_id for duty in duties_between(eve, eve, post__kind=Post.Kind.DUTY)}
    options = []
    for person in reversed(referee.crew.people):
        if person.pk in served and slot.post.pk in referee.crew.posts_of[person.pk]:
            change = slot.given_to(person.pk, Origin.KEPT_ON)
            options.append(Option(person, slot.post, change, referee.breaches(change)))
    return [option for option in options if option.is_possible and option.person != slot.holder]


def cover_from_on_call(month: Month) -> Change:
    """The paper's way with a long absence: each day, the junior on call steps in."""
    assert month.current
    crew, duties = Crew(month), duties_of(month.current)
    referee, total = Referee(crew, duties), Change()
    for gap in find_gaps(crew, duties, since=first_day_to_come()):
        own = referee.own[gap.person.pk] if gap.person else []
        duty = next((duty for duty in own if duty.date == gap.date), None)
        if options := on_call_options(
            referee, Slot(month, month.current, gap.date, gap.post, duty)
        ):
            total += options[0].change
            referee.adopt(options[0].change)
    return total
