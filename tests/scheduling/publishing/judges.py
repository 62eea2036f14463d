"""What must hold of the published rosters, by arithmetic written here and nowhere else."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from itertools import chain

from people.models import Absence, Unit
from people.unit import clock
from scheduling.models import Assignment, ImposedDuty, Month, Swap
from scheduling.papers import bulletin
from scheduling.papers.editions import edition_of
from scheduling.papers.printouts import printout_of
from scheduling.roster.duties import NO_OTHER_WAY
from scheduling.roster.gaps import gaps_in
from scheduling.roster.periods import Period
from scheduling.tally.queries import accounts
from tests.factories import JUNE
from tests.several_rosters import short_rests, start_of

EMERGENCIES = ("call_up", "kept_on", "recorded")


def key_of(duty):
    return duty.date, getattr(duty, "post_id", None), duty.person_id


def is_imposed(duty):
    return isinstance(duty, ImposedDuty)


class Judge:
    """It looks after every step, and remembers what it has seen."""

    def __init__(self):
        self.versions = {}
        self.known_short = set()
        self.begun, self.papers, self.tally = {}, {}, None
        self.corrected, self.broken = set(), set()

    def expect_correction(self, *days):
        """The step under way sets out to change what happened on these days."""
        self.corrected.update(days)

    def look(self, unit):
        self.duties = list(Assignment.objects.published().select_related("post"))
        self.months = list(Month.objects.all())
        self.now = clock.wall_time()
        self.gaps = gaps_in(self.months, since=self.now.date())
        self.away = set()
        for absence in Absence.objects.all():
            for days in range((absence.last_day - absence.first_day).days + 1):
                self.away.add((absence.person_id, absence.first_day + timedelta(days)))
        self.versions_never_change()
        self.every_short_rest_is_waived_or_flagged()
        self.every_place_is_held_or_flagged()
        self.only_a_gift_parts_credit_from_work(unit)
        self.a_duty_that_has_begun_stays()
        self.past_papers_stay()
        self.past_tally_stays(unit)
        self.corrected = set()

    def versions_never_change(self):
        rows = {}
        for row in Assignment.objects.exclude(version__number=None).order_by("id").values():
            rows.setdefault(row["version_id"], []).append(row)
        assert {pk: rows[pk] for pk in self.versions} == self.versions
        self.versions = rows

    def every_short_rest_is_waived_or_flagged(self):
        """Once both duties have begun nothing can be done, but it was flagged while it could."""
        flagged = {(gap.date, gap.post.pk, gap.person.pk) for gap in self.gaps if gap.person}
        for first, second in short_rests(chain(self.duties, ImposedDuty.objects.all())):
            pair = key_of(first), key_of(second)
            movable = first if is_imposed(second) else second
            is_too_late = start_of(movable) <= self.now
            if is_imposed(first) and is_imposed(second):
                continue
            if self.is_waived(first, second) or flagged.intersection(pair):
                self.known_short.add(pair)
            else:
                assert is_too_late, pair
                assert pair in self.known_short or is_imposed(first) or is_imposed(second), pair

    def is_waived(self, first, second):
        """An emergency excuses the rest that it cut short, and not the rest that it earns."""
        if is_imposed(second):
            return bool(first.waiver)
        if second.waiver not in ("", NO_OTHER_WAY):
            return True
        if is_imposed(first) or not first.waiver:
            return False
        return first.origin not in EMERGENCIES or start_of(second) <= self.now

    def every_place_is_held_or_flagged(self):
        unmanned = Counter()
        for month in self.months:
            for demand in month.demands.select_related("post"):
                for day in month.days:
                    if self.now.date() < day < (demand.post.retired_from or day.max):
                        unmanned[day, demand.post_id] = demand.on_working_days
        for duty in self.duties:
            if duty.date > self.now.date() and (duty.person_id, duty.date) not in self.away:
                unmanned[duty.date, duty.post_id] -= 1
        assert min(unmanned.values()) >= 0
        for gap in self.gaps:
            is_unmanned = gap.person is None or (gap.person.pk, gap.date) in self.away
            if gap.date > self.now.date() and is_unmanned:
                unmanned[gap.date, gap.post.pk] -= 1
        assert set(unmanned.values()) == {0}

    def only_a_gift_parts_credit_from_work(self, unit):
        due = Counter(d.person_id for d in self.duties if (d.person_id, d.date) not in self.away)
        for gift in Swap.objects.filter(state="approved", return_date=None):
            due[gift.giver_id] += 1
            due[gift.taker_id] -= 1
        tally = accounts(Period(), [person.pk for person in unit.soldiers])
        assert {pk: sum(own.served) for pk, own in tally.items()} == {pk: due[pk] for pk in tally}

    def a_duty_that_has_begun_stays(self):
        begun = {key_of(d): d.timing for d in self.duties if start_of(d) <= self.now}
        for key, hours in self.begun.items():
            assert key[0] in self.corrected or begun.get(key) == hours, key
        self.begun = begun

    def past_papers_stay(self):
        printout = printout_of(JUNE, self.now.date() - timedelta(1), None)
        edition = replace(edition_of(JUNE, None, Unit.load()), printout=printout)
        days = bulletin.as_text(edition).split("\n\n")[1 : 1 + len(printout.days)]
        papers = dict(zip((day.date for day in printout.days), days, strict=True))
        for day in self.papers.keys() - self.corrected:
            assert papers[day] == self.papers[day]
        self.papers = papers

    def past_tally_stays(self, unit):
        """But for the served half of a swap, whose credit moves when the other half is lost."""

        def served_until(day):
            tally = accounts(Period(JUNE, day), [person.pk for person in unit.soldiers])
            return {pk: account.served for pk, account in tally.items()}

        broken = set(Swap.objects.filter(state="broken"))
        moved = {half.date for swap in broken ^ self.broken for half in swap.halves}
        yesterday = self.now.date() - timedelta(1)
        served = served_until(yesterday)
        if self.tally:
            until, before = self.tally
            if all(day > until for day in moved | self.corrected):
                assert (served if until == yesterday else served_until(until)) == before
        self.tally, self.broken = (yesterday, served), broken
