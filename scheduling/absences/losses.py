"""What a change to one person would undo: days served, duties to come and swaps."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from people.models import Person, Unit
from scheduling.absences.asking import Question
from scheduling.models import Assignment, Month, Swap
from scheduling.roster.crew import crews_of
from scheduling.roster.duties import Duty
from scheduling.roster.fitness import Fitness
from scheduling.roster.stored import duties_by_month


@dataclass
class Holdings:
    """A person's published duties that count, and their swaps that wait."""

    served: dict[Duty, int | None] = field(default_factory=dict)  # With the id of their rank then.
    to_come: set[Duty] = field(default_factory=set)
    swaps: set[Swap] = field(default_factory=set)


def holdings_of(person: Person, since: date = date.min) -> Holdings:
    holdings = Holdings(swaps=set(Swap.objects.pending().involving(person)))
    published = Assignment.objects.published().filter(person=person, date__gte=since)
    months = list(Month.objects.filter(current__in=published.values("version")))
    duties = duties_by_month(months, person=person)
    stored = Person.objects.get(pk=person.pk)
    for crew in crews_of(months, only=[person.pk]):
        for duty in filter(Fitness(crew).can_serve, duties[crew.month.pk]):
            if crew.staffing.has_begun(duty.post_id, duty.date):
                holdings.served[duty] = crew.snapshot.history.on(stored, duty.date).rank_id
            else:
                holdings.to_come.add(duty)
    return holdings


@contextmanager
def asking_first(
    person: Person, answers: Collection[str], *, minds_duties_to_come: bool = False
) -> Iterator[None]:
    """Undo the block and raise a `Question` if it rewrites a served day or ends a swap.

    It goes through once `answers` holds that question's key. Duties to come just get their repair,
    unless they are minded too.
    """
    with transaction.atomic():
        Unit.lock()
        before = holdings_of(person)
        yield
        after = holdings_of(person)
        if not minds_duties_to_come:
            after.to_come = before.to_come
        text = _("Check what this does to %(person)s.") % {"person": person}
        question = Question(text, _losses(before, after), yes=_("Yes, go ahead"))
        if question.points and question.key not in answers:
            raise question


def _losses(before: Holdings, after: Holdings) -> list[str]:
    points = []
    if undone := before.served.keys() - after.served.keys():
        words = _("These duties no longer count as served, and leave the tally: %(days)s.")
        points.append(words % {"days": _days(undone)})
    if counted := after.served.keys() - before.served.keys():
        words = _("These past duties count as served again: %(days)s.")
        points.append(words % {"days": _days(counted)})
    kept = before.served.keys() & after.served.keys()
    if reranked := [duty for duty in kept if before.served[duty] != after.served[duty]]:
        words = _("The papers of these past duties will show another rank: %(days)s.")
        points.append(words % {"days": _days(reranked)})
    if lost := before.to_come - after.to_come - after.served.keys():
        words = _("These duties to come go to others: %(days)s.")
        points.append(words % {"days": _days(lost)})
    for swap in sorted(before.swaps - after.swaps, key=lambda swap: swap.pk):
        words = _("The swap that %(person)s asked for %(day)s is cancelled.")
        day = date_format(swap.date, "SHORT_DATE_FORMAT")
        points.append(words % {"person": swap.giver, "day": day})
    return points


def _days(duties: Iterable[Duty]) -> str:
    days = sorted(duty.date for duty in duties)
    return ", ".join(date_format(day, "SHORT_DATE_FORMAT") for day in days)
