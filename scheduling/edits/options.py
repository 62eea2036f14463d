"""The ways to change one place in a roster, each with the rules that it would break."""

import datetime
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Count

from people.models import Person
from preferences.models import Wish
from scheduling.models import Hours, Month, Origin, Post, Version
from scheduling.publishing.exchanges import exchange
from scheduling.roster.colours import Palette
from scheduling.roster.duties import Change, Duty
from scheduling.roster.gaps import cover_of
from scheduling.roster.legality import Breach, Referee, referee_of
from scheduling.roster.no_shows import missing_on
from scheduling.roster.staffing import Staffing, staffing_of
from scheduling.roster.stored import duties_of, resting_around
from scheduling.tally.last_served import last_served

JUDGED_AT_ONCE = 60


@dataclass(frozen=True)
class Option:
    person: Person | None  # None for a move to an empty place.
    post: Post
    change: Change
    breaches: list[Breach]
    load: int = 0  # The person's days this month.
    last_served: datetime.date | None = None  # In a queue, their last duty of the day's colour.
    did_not_show: bool = False
    warnings: Sequence[str] = ()  # What choosing it will cost.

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

    @property
    def holder_id(self) -> int:
        return self.duty.person_id if self.duty else 0

    @cached_property
    def holder(self) -> Person | None:
        return Person.objects.filter(pk=self.holder_id).select_related("rank").first()

    @cached_property
    def staffing(self) -> Staffing:
        return staffing_of(self.month)

    @property
    def hours(self) -> Hours:
        return self.staffing.hours(self.post.pk, self.date)

    @property
    def has_begun(self) -> bool:
        return self.staffing.has_begun(self.post.pk, self.date)

    @property
    def has_ended(self) -> bool:
        return self.hours.end(self.date) <= self.staffing.snapshot.now

    @property
    def origin_by_hand(self) -> Origin:
        """Naming who stood a duty that has begun states a fact, and excuses no later rest."""
        return Origin.RECORDED if self.month.current_id and self.has_begun else Origin.EDIT

    def referee(self, person_ids: Collection[int]) -> Referee:
        return referee_of(self.month, self.version, {self.holder_id, *person_ids})

    def given_to(self, person_id: int, origin: Origin) -> Change:
        if self.duty:
            return exchange(self.duty, person_id, None, origin)
        filled = Duty(self.date, self.post.pk, person_id, origin=origin.value, pinned=True)
        return Change(added=(filled,))

    def moved_to(self, day: datetime.date, post_id: int, other: Duty | None) -> Change:
        """The holder goes to another place; whoever was there comes here."""
        assert self.duty
        if other:
            return exchange(self.duty, other.person_id, other, Origin.EDIT)
        moved = Duty(day, post_id, self.duty.person_id, origin=Origin.EDIT.value, pinned=True)
        return Change((self.duty,), (moved,))


def replacements(slot: Slot, origin: Origin, candidates: list[Person], wanted: int) -> list[Option]:
    """The best `wanted` of the candidates: the legal first, and whoever did not show after them.

    Then they go in the queue's order or, by wishes, least loaded, willing, junior. The candidates
    come most senior first. In a large unit, most need not be judged at all.
    """
    loads = dict(slot.version.assignments.values_list("person_id").annotate(Count("id")))
    missing = missing_on(slot.date)
    last_days = {}
    waiting = [person.pk for person in reversed(candidates) if person.pk != slot.holder_id]
    if slot.month.rules.is_queue:
        last_days = _last_days(slot)
        waiting.sort(key=lambda person_id: last_days.get(person_id, datetime.date.min))
    else:
        waiting = _by_load_and_wish(slot, waiting, loads)
    waiting.sort(key=lambda person_id: person_id in missing)

    options: list[Option] = []
    while waiting and sum(not option.breaches for option in options) < wanted:
        batch, waiting = waiting[:JUDGED_AT_ONCE], waiting[JUDGED_AT_ONCE:]
        referee = slot.referee(batch)
        for person_id in batch:
            change = slot.given_to(person_id, origin)
            option = Option(
                person=referee.crew.person[person_id],
                post=slot.post,
                change=change,
                breaches=referee.breaches(change),
                load=loads.get(person_id, 0),
                last_served=last_days.get(person_id),
                did_not_show=person_id in missing,
            )
            options.append(option)
    return _legal_first(options)[:wanted]


def _by_load_and_wish(slot: Slot, person_ids: list[int], loads: dict[int, int]) -> list[int]:
    wishes = slot.month.window.wishes.filter(date=slot.date, for_on_call=False)
    reluctance = {
        person_id: 1 if kind == Wish.Kind.UNWANTED else -1
        for person_id, kind in wishes.values_list("person_id", "kind")
    }
    busy = resting_around(slot.version, slot.date, slot.hours)
    return sorted(person_ids, key=lambda pk: (pk in busy, loads.get(pk, 0), reluctance.get(pk, 0)))


def _last_days(slot: Slot) -> dict[int, datetime.date]:
    """By person id, their last duty of the slot's colour before its day."""
    palette, further = Palette(), slot.month.rules.further_colours
    colour = palette.colour_of(slot.date, further)
    served = last_served(slot.month.roster_id, before=slot.date, further=further)
    days = {person_id: own[colour] for person_id, own in served.items() if colour in own}
    if slot.month.current_id is None:
        for duty in sorted(duties_of(slot.version, date__lt=slot.date, post__kind=Post.Kind.DUTY)):
            if palette.colour_of(duty.date, further) == colour:
                days[duty.person_id] = duty.date
    return days


def moves(slot: Slot, day: datetime.date) -> list[Option]:
    """The places on another day to which the holder could go, legal ones first."""
    there = duties_of(slot.version, date=day)
    referee = slot.referee({duty.person_id for duty in there})
    crew = referee.crew

    def option(post_id: int, other: Duty | None) -> Option:
        change = slot.moved_to(day, post_id, other)
        person = crew.person[other.person_id] if other else None
        return Option(person, crew.staffing.post[post_id], change, referee.breaches(change))

    gaps = cover_of(slot.version, since=day, until=day).gaps
    with_room = {gap.post.pk for gap in gaps if not gap.person}
    options = [option(post_id, None) for post_id in sorted(with_room)]
    options += [option(duty.post_id, duty) for duty in there if duty.person_id != slot.holder_id]
    if day == slot.date:
        options = [each for each in options if each.post != slot.post]
    return _legal_first(options)


def _legal_first(options: Iterable[Option]) -> list[Option]:
    return sorted(options, key=lambda option: (not option.is_possible, bool(option.breaches)))
