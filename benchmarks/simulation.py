"""An invented unit lives month after month, through the site's own services."""

import random
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import count

import time_machine
from django.utils import timezone

from benchmarks.wishes import wishful_person
from common.dates import next_month
from people.models import Force, Person, Rank, Unit
from people.unit.ranks import install_ranks
from preferences.models import Window, Wish
from roster_site.demo import invent_wishes
from scheduling.absences import services as availability
from scheduling.absences.forms import AbsenceForm
from scheduling.models import Month, Post, RedDay, Roster, Rules, Run, Strictness
from scheduling.models.rules import FurtherColours
from scheduling.months import services as months
from scheduling.publishing import publish
from scheduling.roster.periods import Period
from scheduling.roster.stored import duties_of
from scheduling.tally.accounts import Account
from scheduling.tally.queries import accounts
from scheduling.worker import jobs

START = date(2027, 1, 1)
HOLIDAYS = ((1, 1), (2, 9), (3, 26), (4, 21), (5, 27), (9, 7), (10, 12), (11, 2), (11, 15))
FEASTS = ((1, 1), (2, 8), (2, 9), (12, 25))
LEAVE = timedelta(days=29)
SICKNESS = timedelta(days=6)


@dataclass
class Year:
    accounts: dict[int, Account] = field(default_factory=dict)  # Of leavers too.
    wishes: Counter[str] = field(default_factory=Counter)
    granted: Counter[str] = field(default_factory=Counter)
    # The wanted days of each month's five most "senior" and most "junior".
    wanted_by: Counter[str] = field(default_factory=Counter)
    granted_to: Counter[str] = field(default_factory=Counter)

    def worst(self, kind: str) -> float:
        return max(abs(getattr(account.ahead, kind)) for account in self.accounts.values())

    def worst_further(self, kind: str) -> float:
        return max(abs(getattr(each.further_ahead, kind)) for each in self.accounts.values())

    def part_granted(self, kind: str) -> float:
        return self.granted[kind] / self.wishes[kind]


@dataclass
class Simulation:
    """Everyone takes 30 days of leave a year. Each month one soldier leaves and one arrives."""

    balanced: bool
    seed: int = 0
    size: int = 90
    guards: int = 14
    on_call: int = 2
    months: int = 12
    sick: int = 0  # People who fall ill for a week, in each published month.
    herd: bool = False  # Everyone wants midweek days, and avoids Fridays and weekends.
    colours: str = FurtherColours.NONE
    favours_refused_wishes: bool = False

    def __post_init__(self) -> None:
        self.dice = random.Random(self.seed)
        self.numbers = count(1)
        self.year = Year()

    def run(self) -> Year:
        with time_machine.travel(_early_on(START)) as calendar:
            self._found_unit()
            first_day = START
            for _ in range(self.months):
                calendar.move_to(_early_on(first_day))
                if first_day != START:
                    self._turn_over(first_day)
                month = self._publish(first_day)
                for person in self.dice.sample(self._soldiers(), self.sick):
                    day = first_day.replace(day=10)
                    calendar.move_to(_early_on(day))
                    self._send_away(person, day, day + SICKNESS)
                    self._approve(month)
                first_day = next_month(first_day)
        self.year.accounts = accounts(Period(), {p.pk for p in Person.objects.all()})
        return self.year

    def _found_unit(self) -> None:
        install_ranks(force=Force.AIR_FORCE)
        # Kept always, this rule can leave too few people for a month that starts on a Sunday.
        rules = Rules.objects.create(
            evens_out_months=self.balanced,
            weekends_apart=Strictness.IF_POSSIBLE,
            colours=self.colours,
            favours_refused_wishes=self.favours_refused_wishes,
        )
        Roster.objects.create(rules=rules)
        self.admin = self._enlist(is_soldier=False, is_admin=True, is_sergeant=True)
        for kind, demand in ((Post.Kind.DUTY, self.guards), (Post.Kind.ON_CALL, self.on_call)):
            Post.objects.create(name=kind, kind=kind, on_working_days=demand, on_red_days=demand)
        for month, day in {*HOLIDAYS, *FEASTS}:
            is_feast = (month, day) in FEASTS
            RedDay.objects.create(
                date=date(START.year, month, day), name="Holiday", is_feast=is_feast
            )
        for person in [self._enlist() for _ in range(self.size)]:
            first_day = START + timedelta(self.dice.randrange(-LEAVE.days, 365 - LEAVE.days))
            self._send_away(person, first_day, first_day + LEAVE)

    def _enlist(self, **fields: object) -> Person:
        number = next(self.numbers)
        return Person.objects.create(
            service_number=str(number),
            war_name=f"Invented {number}",
            rank=Rank.objects.get(code="S2"),
            seniority=number,
            **fields,
        )

    def _soldiers(self) -> list[Person]:
        return list(Person.objects.soldiers().by_seniority())

    def _send_away(self, person: Person, first_day: date, last_day: date) -> None:
        days = {"first_day": first_day, "last_day": last_day}
        form = AbsenceForm({"person": person.pk, "reason": "leave", **days})
        if not form.is_valid():
            raise ValueError(form.errors.as_text())
        availability.save_absence(form=form, actor=self.admin)

    def _turn_over(self, first_day: date) -> None:
        leaver = self.dice.choice(self._soldiers())
        availability.set_active(person=leaver, active=False, actor=self.admin)
        self._enlist(joined_on=first_day + timedelta(self.dice.randrange(28)))

    def _publish(self, first_day: date) -> Month:
        window = Window(deadline=timezone.now() + timedelta(hours=1))
        month = months.open_month(first_day=first_day, window=window, actor=self.admin)
        soldiers = self._soldiers()
        ends = {p.pk: "senior" for p in soldiers[:5]} | {p.pk: "junior" for p in soldiers[-5:]}
        wishes = Wish.objects.bulk_create(
            wish for person in soldiers for wish in self._wishes_of(person, month)
        )
        months.close_month(month=month, actor=self.admin)
        self._approve(month)
        served = {(duty.person_id, duty.date) for duty in duties_of(month.current)}
        for wish in wishes:
            self.year.wishes[wish.kind] += 1
            is_wanted = wish.kind == Wish.Kind.WANTED
            is_granted = ((wish.person_id, wish.date) in served) == is_wanted
            self.year.granted[wish.kind] += is_granted
            if is_wanted and wish.person_id in ends:
                self.year.wanted_by[ends[wish.person_id]] += 1
                self.year.granted_to[ends[wish.person_id]] += is_granted
        return month

    def _wishes_of(self, person: Person, month: Month) -> list[Wish]:
        if not self.herd:
            return invent_wishes(month.window, person, self.dice)
        marked = wishful_person(self.dice, month.days, 0, 1, herd=True)
        kinds = {Wish.Kind.WANTED: marked.wanted, Wish.Kind.UNWANTED: marked.unwanted}
        return [
            Wish(window=month.window, person=person, date=mark.date, kind=kind)
            for kind, marks in kinds.items()
            for mark in marks
        ]

    def _approve(self, month: Month) -> None:
        """Run the month's waiting job and publish what it finds."""
        run = month.runs.rostering().filter(state=Run.State.QUEUED).first()
        if run is None:
            return
        jobs.execute(run.pk)
        month.refresh_from_db()
        if month.draft_id is None:
            raise RuntimeError(f"{month} has no roster: {Run.objects.get(pk=run.pk).result}")
        publish.publish_draft(month=month, draft_id=month.draft_id, actor=self.admin)
        month.refresh_from_db()


def _early_on(day: date) -> float:
    """Before the guard changes."""
    return datetime(day.year, day.month, day.day, 6, tzinfo=Unit.load().zone).timestamp()
