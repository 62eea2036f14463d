"""The one way to ask whether a change is legal: the solver's own limits, on the state after it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person
from scheduling.models import Month, Version
from scheduling.models.hours import HOURS_A_DAY
from scheduling.models.rules import scale_name
from scheduling.roster.commitments import Commitment, ShortRest, commitments_by_person, short_rests
from scheduling.roster.crew import Crew
from scheduling.roster.duties import CALLED_UP, KEPT_ON, NO_OTHER_WAY, Change, Duty, by_person
from scheduling.roster.problems import bare_problem, cells
from scheduling.roster.stored import as_duties, duties_of
from scheduling.solver.check import Checker, Rule, Violation
from scheduling.solver.rules.catalogue import declared


def describe(violation: Violation, month: Month) -> str:
    """A rest that is not a matter of whole days is told in hours."""
    days = ", ".join(short_day(day) for day in violation.dates)
    owed, rested = violation.rest_hours, violation.rested_hours
    if owed is not None and rested is not None:
        if rested < 0:
            return _("Two duties overlap: %(days)s.") % {"days": days}
        if owed != HOURS_A_DAY * month.rules.rest_days or rested % HOURS_A_DAY:
            sentence = _("Only %(rested)s h of rest, where %(owed)s h are owed: %(days)s.")
            return sentence % {"rested": int(rested), "owed": int(owed), "days": days}
    return _(declared(violation.rule).breach) % {
        "days": days,
        "most": violation.most,
        "scale": scale_name(month.rules.rest_days),
    }


def name_duty(duty: Commitment, crew: Crew) -> str:
    """Such as "Fri 4 Jun, Gate (Night guard), 18:00". The crew's own roster goes unnamed."""
    what = duty.name
    if not duty.is_imposed:
        post = next(post for post in crew.snapshot.posts if post.pk == duty.post_id)
        is_plain = post.roster_id == crew.month.roster_id or post.name == post.roster.name
        what = post.name if is_plain else f"{post} ({post.roster})"
    return f"{short_day(duty.date)}, {what}, {duty.hours}"


@dataclass(frozen=True)
class Breach:
    crew: Crew
    person: Person
    violation: Violation | None  # None: two duties on one day.
    causes: Collection[Duty] = ()
    outside: Collection[Commitment] = ()  # Duties that take part, imposed or in other rosters.

    def __str__(self) -> str:
        return f"{self.person}: {self.reason}"

    @property
    def reason(self) -> str:
        if self.violation is None:
            sentences = [_("Already rostered on that day.")]
        else:
            sentences = [describe(self.violation, self.crew.month)]
        for duty in self.outside:
            sentences.append(_("Also serves: %(duty)s.") % {"duty": name_duty(duty, self.crew)})
        return " ".join(sentences)

    @property
    def waivable(self) -> bool:
        return self.violation is not None and declared(self.violation.rule).waivable

    @property
    def about_post(self) -> bool:
        return self.violation is not None and self.violation.rule == Rule.ELIGIBILITY

    @property
    def waiver(self) -> str:
        """The reason given for this breach, if it is excused."""
        excusing = (d for d in self.causes if self.waivable and (d.any_post or not self.about_post))
        return max((duty.waiver for duty in excusing), default="")

    @property
    def shown_waiver(self) -> str:
        return shown_waiver(self.waiver)


class Referee:
    """Judges changes to one roster. `duties` must hold all those of the crew's people."""

    def __init__(self, crew: Crew, duties: Iterable[Duty]) -> None:
        self.crew = crew
        self.own = by_person(duties)
        self._problem = bare_problem(crew)
        self._checker = Checker(self._problem)

    def breaches(self, change: Change, *, given_up: Collection[Duty] = ()) -> list[Breach]:
        """The rules that the added duties break, waived or not.

        `given_up` are the duties of other months that go in the same step.
        """
        gone = {duty.cell for duty in change.removed}
        found = []
        for person_id, added in by_person(change.added).items():
            kept = [duty for duty in self.own[person_id] if duty.cell not in gone]
            found += self._judge(self.crew.person[person_id], kept, added, given_up)
        return found

    def allows(self, change: Change, *, given_up: Collection[Duty] = ()) -> bool:
        return not self.breaches(change, given_up=given_up)

    def clashes(self, person_id: int, duties: Iterable[Duty]) -> list[tuple[date, ...]]:
        """The groups of days that break a rule together, duties elsewhere included."""
        found = self._checker.person(str(person_id), cells(duties))
        return [v.dates for v in found if not declared(v.rule).forbids]

    def adopt(self, change: Change) -> None:
        """Judge later changes as if this one were made."""
        for person_id in change.person_ids:
            after = change.apply(self.own[person_id])
            self.own[person_id] = [duty for duty in after if duty.person_id == person_id]

    def _judge(
        self, person: Person, kept: list[Duty], added: list[Duty], given_up: Collection[Duty]
    ) -> list[Breach]:
        after, gone = kept + added, {duty.cell for duty in given_up}
        elsewhere = [duty for duty in self.crew.elsewhere[person.pk] if duty.cell not in gone]
        same_day = [other for other in elsewhere if other.date in {duty.date for duty in added}]
        if same_day or len({duty.date for duty in after}) < len(after):
            return [Breach(self.crew, person, None, outside=self._outside(same_day))]
        inherited = {duty.date for duty in after if duty.rests_by_day}
        inherited |= {duty.date for duty in elsewhere if duty.rests_by_day}
        breaches = []
        for violation in self._violations(person.pk, after, gone):
            causes = [duty for duty in added if duty.date in violation.dates]
            # Too few duties for a special load is not the fault of one more.
            is_excess = violation.count > violation.most
            stands = violation.rule == Rule.REST and inherited.issuperset(violation.dates)
            if causes and is_excess and not stands:
                outside = self._outside(d for d in elsewhere if d.date in violation.dates)
                breaches.append(Breach(self.crew, person, violation, causes, outside))
        return breaches

    def _violations(
        self, person_id: int, duties: list[Duty], gone: set[tuple[date, int, int]]
    ) -> list[Violation]:
        """A checker of their own is made only for someone whose duties that are `gone` matter."""
        found = self._checker.person(str(person_id), cells(duties))
        starts = {duty.start for duty in self.crew.elsewhere[person_id] if duty.cell in gone}
        if not any(start.date() in violation.dates for start in starts for violation in found):
            return found
        person = next(each for each in self._problem.people if each.id == str(person_id))
        staying = tuple(duty for duty in person.other_duties if duty.start not in starts)
        person = person.model_copy(update={"other_duties": staying})
        alone = self._problem.model_copy(update={"people": (person,)})
        return Checker(alone).person(person.id, cells(duties))

    def _outside(self, duties: Iterable[Commitment]) -> list[Commitment]:
        return [duty for duty in duties if duty.post_id not in self.crew.staffing.post]


def waive(change: Change, breaches: Collection[Breach], reason: str) -> Change:
    """The same change, with a waiver for these breaches on the duties that it adds."""

    def excuse(duty: Duty) -> Duty:
        own = [breach for breach in breaches if breach.person.pk == duty.person_id]
        any_post = duty.any_post or any(breach.about_post for breach in own)
        return duty._replace(waiver=reason, any_post=any_post) if own else duty

    return Change(change.removed, tuple(map(excuse, change.added)))


def referee_of(month: Month, version: Version | None, person_ids: Collection[int]) -> Referee:
    """A referee for changes among a few people, which spares reading the whole unit."""
    return Referee(Crew(month, only=person_ids), duties_of(version, person__in=person_ids))


def shown_waiver(waiver: str) -> str:
    """A sergeant's own words are never translated."""
    return _(waiver) if waiver in (NO_OTHER_WAY, CALLED_UP, KEPT_ON) else waiver


def waivers_in(month: Month, version: Version) -> list[Breach]:
    """Every rule that a roster breaks by leave, with the reason given."""
    waived = tuple(as_duties(version.assignments.exclude(waiver="")))
    if not waived:
        return []
    referee = referee_of(month, version, {duty.person_id for duty in waived})
    return [breach for breach in referee.breaches(Change(waived, waived)) if breach.waiver]


def inherited_short_rests(crew: Crew, version: Version) -> list[tuple[Person, ShortRest]]:
    """The rests that were whole when counted in days, and are short in hours."""
    own = commitments_by_person(version.assignments.filter(rests_by_day=True), imposed=())
    found = []
    for person_id, duties in own.items():
        for rest in short_rests(duties + crew.elsewhere[person_id]):
            is_here = crew.month.pk in (rest.earlier.month_id, rest.later.month_id)
            if is_here and rest.is_inherited and not (rest.earlier.waiver or rest.later.waiver):
                found.append((crew.person[person_id], rest))
    return sorted(found, key=lambda pair: pair[1])
