"""What a change to a published month will cost, in words, so that the keeper hears it first."""

from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person
from scheduling.roster.commitments import Commitment, displaced, short_rests
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change
from scheduling.roster.legality import name_duty
from scheduling.roster.stored import credited_duties


def lost_duties(crew: Crew, change: Change) -> list[str]:
    """The duties to come, in any roster or month, for which the change leaves no rest."""
    sentence = _("%(person)s will not have rested for %(duty)s. A repair will take it away.")
    now, warnings = crew.snapshot.now, []
    for person_id in dict.fromkeys(duty.person_id for duty in change.added):
        kept, new = _commitments(crew, change, person_id)
        before = displaced(crew.snapshot.commitments[person_id], now)
        for duty in sorted(displaced(kept + new, now) - before - set(new)):
            words = {"person": crew.person[person_id], "duty": name_duty(duty, crew)}
            warnings.append(sentence % words)
    return warnings


def lost_rest(crew: Crew, change: Change) -> list[str]:
    """The rests that a call-up cuts short and that no repair will mend."""
    sentence = _("%(person)s gets only %(hours)s h of rest between this duty and %(duty)s.")
    warnings = []
    for person_id in dict.fromkeys(duty.person_id for duty in change.added):
        kept, new = _commitments(crew, change, person_id)
        repaired = displaced(kept + new, crew.snapshot.now)
        for rest in short_rests(kept + new):
            if rest.earlier in new and rest.later not in repaired:
                other = rest.later
            elif rest.later in new and rest.hours:  # With none, he is simply staying on.
                other = rest.earlier
            else:
                continue
            words = {"person": crew.person[person_id], "duty": name_duty(other, crew)}
            warnings.append(sentence % (words | {"hours": rest.hours}))
    return warnings


def lost_credit(crew: Crew, change: Change) -> list[str]:
    """Who is no longer credited with a duty that has begun."""
    staffing = crew.staffing
    begun = {duty.cell for duty in change.removed if staffing.has_begun(duty.post_id, duty.date)}
    if not begun:
        return []
    held = credited_duties(crew.month.current, person__in=change.person_ids)
    lost = sorted(duty for duty in held if duty.cell in begun and crew.is_present(duty))
    people = Person.objects.select_related("rank").in_bulk({duty.credited_id for duty in lost})
    sentence = _("%(day)s, %(post)s will no longer count in the tally of %(person)s.")
    warnings = []
    for duty in lost:
        words = {"day": short_day(duty.date), "post": staffing.post[duty.post_id]}
        warnings.append(sentence % (words | {"person": people[duty.credited_id]}))
    return warnings


def _commitments(
    crew: Crew, change: Change, person_id: int
) -> tuple[list[Commitment], list[Commitment]]:
    """Those that the person keeps, and those that the change gives them."""
    gone = {duty.cell for duty in change.removed}
    kept = [duty for duty in crew.snapshot.commitments[person_id] if duty.cell not in gone]
    new = [
        Commitment(
            date=duty.date,
            hours=crew.staffing.hours(duty.post_id, duty.date),
            person_id=person_id,
            month_id=crew.month.pk,
            post_id=duty.post_id,
            waiver=duty.waiver,
            origin=duty.origin,
            rests_by_day=duty.rests_by_day,
        )
        for duty in change.added
        if duty.person_id == person_id
    ]
    return kept, new
