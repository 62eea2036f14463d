"""What duties served before Escala change: rest, the queue's last duties and the opening tally."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from django.utils.text import capfirst

from people.importing.plans import Change, Step, assign, shown_day
from people.models import Person
from scheduling.models import LastDuty, Month, OpeningBalance, PriorDuty, Roster
from scheduling.queue.last_duties import LABELS
from scheduling.roster.colours import WITHIN, Palette


class Served(NamedTuple):
    roster: Roster
    person: Person
    day: date
    is_on_call: bool


class Past:
    """What is stored about these days."""

    def __init__(self, first_day: date, last_day: date) -> None:
        self.palette = Palette()
        months = Month.objects.exclude(current=None).filter(last_day__gte=first_day)
        self.published = list(months.values_list("roster", "starts_on", "last_day"))
        prior = PriorDuty.objects.filter(date__range=(first_day, last_day))
        self.prior = set(prior.values_list("person", "date"))
        self.last = {(r.roster_id, r.person_id, r.colour): r for r in LastDuty.objects.all()}
        self.openings = {(r.roster_id, r.person_id): r for r in OpeningBalance.objects.all()}

    def is_published(self, served: Served) -> bool:
        return any(
            roster_id == served.roster.pk and first_day <= served.day <= last_day
            for roster_id, first_day, last_day in self.published
        )

    def change_for(self, person: Person, served: Sequence[Served]) -> tuple[Change[Person], bool]:
        """The change, and whether it is the first to count this person."""
        days = sorted({each.day for each in served if not each.is_on_call})
        new_days = [day for day in days if (person.pk, day) not in self.prior]
        lines = [", ".join(map(shown_day, new_days))] if new_days else []
        rows = [PriorDuty(person=person, date=day) for day in new_days]
        steps: list[Step] = [partial(PriorDuty.objects.bulk_create, rows)]
        rosters = dict.fromkeys(each.roster for each in served)
        for roster in rosters:
            own = [each for each in served if each.roster == roster]
            for row, said in [self._opening(roster, person, own), *self._last(roster, person, own)]:
                lines += [f"{roster}: {line}" if roster.name else line for line in said]
                steps += [row.save] if said else []
        is_new = not any((roster.pk, person.pk) in self.openings for roster in rosters)
        return Change(person, person.label, lines, steps), is_new

    def _colour(self, served: Served) -> str:
        rules = served.roster.rules
        return self.palette.colour_of(served.day, rules.further_colours if rules else ())

    def _opening(
        self, roster: Roster, person: Person, served: Sequence[Served]
    ) -> tuple[OpeningBalance, list[str]]:
        row = self.openings.get((roster.pk, person.pk))
        row = row or OpeningBalance(roster=roster, person=person)
        counts = Counter("on_call" if each.is_on_call else self._colour(each) for each in served)
        for colour, whole in WITHIN.items():
            counts[whole] += counts[colour]
        higher = {name: count for name, count in counts.items() if count > getattr(row, name)}
        return row, assign(row, dict(sorted(higher.items())))

    def _last(
        self, roster: Roster, person: Person, served: Sequence[Served]
    ) -> Iterator[tuple[LastDuty, list[str]]]:
        in_order = sorted(served, key=lambda each: each.day)
        latest = {self._colour(each): each.day for each in in_order if not each.is_on_call}
        for colour, day in sorted(latest.items()):
            row = self.last.get((roster.pk, person.pk, colour))
            if row is None or row.date < day:
                row = row or LastDuty(roster=roster, person=person, colour=colour)
                row.date = day
                yield row, [f"{capfirst(LABELS[colour])}: {shown_day(day)}"]
