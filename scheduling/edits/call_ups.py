"""Who covers for someone who does not show: those on call, a substitute, the outgoing guard."""

from datetime import timedelta

from scheduling.edits.options import Option, Slot, replacements
from scheduling.models import Month, Origin, Post
from scheduling.roster.crew import Crew, people_of
from scheduling.roster.duties import CALLED_UP, KEPT_ON, Change, no_shows
from scheduling.roster.gaps import cover_to_come
from scheduling.roster.legality import Referee, referee_of, waive
from scheduling.roster.stored import duties_between, duties_of


def on_call_options(slot: Slot, referee: Referee | None = None) -> list[Option]:
    """Those on call who may take the place, most junior first."""
    if slot.post.is_on_call:
        return []
    if referee is None:
        on_call = duties_of(slot.version, date=slot.date, post__kind=Post.Kind.ON_CALL)
        referee = slot.referee({duty.person_id for duty in on_call})
    crew, options = referee.crew, []
    for person in reversed(crew.people):
        waiting = next((duty for duty in referee.own[person.pk] if duty.date == slot.date), None)
        if waiting and crew.staffing.post[waiting.post_id].is_on_call:
            change = Change(removed=(waiting,)) + slot.given_to(person.pk, Origin.CALL_UP)
            breaches = referee.breaches(change)
            # They keep the same day, so only a special load or an excused clash is in the way.
            if all(breach.waivable and not breach.about_post for breach in breaches):
                options.append(Option(person, slot.post, waive(change, breaches, CALLED_UP), []))
    return options


def legal_substitutes(slot: Slot, wanted: int) -> list[Option]:
    """Best first, and without those who have themselves failed to show that day."""
    missing = {person_id for person_id, _ in no_shows(duties_of(slot.version, date=slot.date))}
    candidates = [person for person in people_of(slot.month) if person.pk not in missing]
    return [o for o in replacements(slot, Origin.CALL_UP, candidates, wanted) if not o.breaches]


def outgoing_guard(slot: Slot) -> list[Option]:
    """The last resort: yesterday's guard, most junior first."""
    eve = slot.date - timedelta(1)
    served = duties_between(eve, eve, post__kind=Post.Kind.DUTY, post__roster=slot.month.roster_id)
    referee, options = slot.referee({duty.person_id for duty in served}), []
    for person in reversed(referee.crew.people):
        if person.pk != slot.holder_id and slot.post.pk in referee.crew.posts_of[person.pk]:
            change = slot.given_to(person.pk, Origin.KEPT_ON)
            breaches = referee.breaches(change)
            options.append(Option(person, slot.post, waive(change, breaches, KEPT_ON), breaches))
    return [option for option in options if option.is_possible]


def cover_from_on_call(month: Month) -> Change:
    """The paper's way with a long absence: each day, the junior on call steps in."""
    assert month.current
    gaps = cover_to_come(Crew(month)).gaps
    duties = duties_of(month.current, date__in={gap.date for gap in gaps})
    held, posts = {duty.cell: duty for duty in duties}, Post.objects.in_bulk()
    on_call = {duty.person_id for duty in duties if posts[duty.post_id].is_on_call}
    referee, total = referee_of(month, month.current, on_call), Change()
    for gap in gaps:
        duty = held[gap.date, gap.post.pk, gap.person.pk] if gap.person else None
        if options := on_call_options(
            Slot(month, month.current, gap.date, gap.post, duty), referee
        ):
            total += options[0].change
            referee.adopt(options[0].change)
    return total
