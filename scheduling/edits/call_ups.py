"""Who covers for someone who does not show: those on call, a substitute, the outgoing guard."""

from collections.abc import Iterator
from datetime import timedelta

from people.models import Person
from scheduling.edits import costs
from scheduling.edits.options import Option, Slot, replacements
from scheduling.models import Assignment, Month, Origin, Post
from scheduling.publishing.swap_checks import swap_warnings
from scheduling.roster.commitments import Commitment, as_commitments
from scheduling.roster.crew import Crew, people_of
from scheduling.roster.duties import CALLED_UP, KEPT_ON, Change
from scheduling.roster.gaps import cover_to_come
from scheduling.roster.legality import Referee, referee_of, waive
from scheduling.roster.no_shows import missing_on
from scheduling.roster.stored import duties_of

# Whoever's duty ends this near the start of another is at the handover.
HANDOVER = timedelta(hours=3)


def on_call_options(slot: Slot) -> list[Option]:
    """Those on call who may take the place, most junior first.

    A short duty in the small hours goes first to those still on call from the day before.
    """
    if slot.post.is_on_call:
        return []
    end, missing = slot.hours.end(slot.date), missing_on(slot.date)
    eve = _on_the_eve(slot, Post.Kind.ON_CALL)
    still_on_call = {duty.person_id for duty in eve if duty.hours.end(duty.date) >= end}
    on_call = duties_of(slot.version, date=slot.date, post__kind=Post.Kind.ON_CALL)
    referee = slot.referee((still_on_call | {duty.person_id for duty in on_call}) - missing)
    juniors_first = [p for p in reversed(referee.crew.people) if p.pk != slot.holder_id]
    options = []
    for person in sorted(juniors_first, key=lambda person: person.pk not in still_on_call):
        if change := _calling(slot, referee, person, from_the_eve=person.pk in still_on_call):
            warnings = _costs(referee.crew, change)
            swapped = [d for d in change.removed if d != slot.duty and d.origin == Origin.SWAP]
            if swapped:
                warnings += swap_warnings(slot.month, Change(removed=tuple(swapped)))
            options.append(Option(person, slot.post, change, [], warnings=warnings))
    return options


def _calling(
    slot: Slot, referee: Referee, person: Person, *, from_the_eve: bool = False
) -> Change | None:
    """They earn the rest of the duty, and the waiver does not spare what then clashes."""
    posts = referee.crew.staffing.post
    own = referee.own[person.pk]
    waiting = tuple(d for d in own if d.date == slot.date and posts[d.post_id].is_on_call)
    if not waiting and not from_the_eve:
        return None
    change = Change(removed=waiting) + slot.given_to(person.pk, Origin.CALL_UP)
    breaches = referee.breaches(change)
    if all(breach.waivable and not breach.about_post for breach in breaches):
        return waive(change, breaches, CALLED_UP)
    return None


def legal_substitutes(slot: Slot, wanted: int) -> list[Option]:
    """Best first, and without those who have themselves failed to show that day."""
    options = replacements(slot, Origin.CALL_UP, people_of(slot.month), wanted)
    return [option for option in options if not option.breaches and not option.did_not_show]


def outgoing_guard(slot: Slot) -> Iterator[Option]:
    """The last resort: those of yesterday whose duty ends as this one starts, most junior first."""
    start = slot.hours.start(slot.date)
    eve = _on_the_eve(slot, Post.Kind.DUTY)
    leaving = {d.person_id for d in eve if abs(d.hours.end(d.date) - start) <= HANDOVER}
    referee = slot.referee(leaving - missing_on(slot.date))
    crew = referee.crew
    for person in reversed(crew.people):
        if person.pk != slot.holder_id and slot.post.pk in crew.posts_of[person.pk]:
            change = slot.given_to(person.pk, Origin.KEPT_ON)
            breaches = referee.breaches(change)
            if all(breach.waivable for breach in breaches):
                change = waive(change, breaches, KEPT_ON)
                yield Option(person, slot.post, change, breaches, warnings=_costs(crew, change))


def _on_the_eve(slot: Slot, kind: Post.Kind) -> list[Commitment]:
    eve = Assignment.objects.published().filter(date=slot.date - timedelta(1))
    return as_commitments(eve.filter(post__kind=kind, post__roster=slot.month.roster_id))


def _costs(crew: Crew, change: Change) -> list[str]:
    return costs.lost_duties(crew, change) + costs.lost_rest(crew, change)


def cover_from_on_call(month: Month) -> Change:
    """Each uncovered duty to come goes to the most junior who is on call that day."""
    assert month.current
    gaps = cover_to_come(Crew(month)).gaps
    duties = duties_of(month.current, date__in={gap.date for gap in gaps})
    held, posts = {duty.cell: duty for duty in duties}, Post.objects.in_bulk()
    on_call = {duty.person_id for duty in duties if posts[duty.post_id].is_on_call}
    referee, total = referee_of(month, month.current, on_call), Change()
    for gap in gaps:
        duty = held[gap.date, gap.post.pk, gap.person.pk] if gap.person else None
        if gap.post.is_on_call:
            continue
        slot = Slot(month, month.current, gap.date, gap.post, duty)
        for person in reversed(referee.crew.people):
            if change := _calling(slot, referee, person):
                total += change
                referee.adopt(change)
                break
    return total
