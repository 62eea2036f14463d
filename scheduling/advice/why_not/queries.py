"""What became of one wish, and the answer to "why not my day?" in the soldier's words."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import pairwise

from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person
from preferences.selectors import Marked
from scheduling.models import Assignment, Month, Post, Run, Version
from scheduling.roster.legality import describe
from scheduling.solver.advice.questions import Answer
from scheduling.solver.check import Rule, Violation


@dataclass(frozen=True)
class Case:
    """One person's wish in a published month."""

    month: Month
    person: Person
    wish: Marked

    @property
    def key(self) -> str:
        return f"{self.wish.date}:{self.wish.for_on_call:d}"

    @cached_property
    def solve(self) -> Run | None:
        """The run that made the first roster."""
        solves = self.month.runs.filter(kind=Run.Kind.SOLVE, result__has_key="roster")
        return solves.light().first()

    @property
    def inquiry(self) -> Run | None:
        own = self.month.runs.filter(kind=Run.Kind.WHY_NOT, requested_by=self.person)
        return own.filter(options__wish=self.key).light().first()

    @property
    def is_granted(self) -> bool:
        return self._history[-1][1]

    def on_record(self) -> str:
        """The answer, where the month's history gives it with no solve."""
        for (_kind, was_granted), (next_kind, _granted) in reversed(list(pairwise(self._history))):
            if was_granted:
                return _taken_back_by(next_kind)
        if self.solve is None:
            return _("There is no record of how this month was solved, so Escala cannot tell why.")
        own = self.solve.result["roster"].get(str(self.person.pk), ())
        posts = [int(post) for day, post in own if date.fromisoformat(day) == self.wish.date]
        if self._is_met_by([post.is_on_call for post in Post.objects.filter(pk__in=posts)]):
            return _("The draft granted it. The sergeant changed that day before publishing.")
        return ""

    @cached_property
    def _history(self) -> list[tuple[str, bool]]:
        """The kind of each published version, and whether it granted the wish."""
        versions = self.month.versions.exclude(number=None).order_by("number")
        own = Assignment.objects.filter(
            version__in=versions, person=self.person, date=self.wish.date
        )
        held = {
            pk: [kind == Post.Kind.ON_CALL] for pk, kind in own.values_list("version", "post__kind")
        }
        return [
            (kind, self._is_met_by(held.get(pk, [])))
            for pk, kind in versions.values_list("pk", "kind")
        ]

    def _is_met_by(self, on_call: list[bool]) -> bool:
        """`on_call` has an item for each assignment that the person has on the day."""
        separate = self.month.window.separate_on_call
        served = self.wish.for_on_call in on_call if separate else bool(on_call)
        return served == self.wish.wanted


def _taken_back_by(kind: str) -> str:
    match kind:
        case Version.Kind.REPAIR:
            return _("It was granted at first. A later repair of the roster changed it.")
        case Version.Kind.CALL_UP:
            return _("It was granted at first. A later call-up changed it.")
        case Version.Kind.SWAP:
            return _("It was granted at first. A later swap changed it.")
        case Version.Kind.RESTORE:
            return _("It was granted for a time. Then an earlier roster was restored.")
    return _("It was granted at first. The sergeant later changed that day by hand.")


def answer_lines(case: Case, answer: Answer) -> list[str]:
    lines = [_sentence(answer) % answer.model_dump()]
    if answer.violation:
        lines.append(_broken(case, answer.violation))
    if answer.code == "cost":
        points = _(
            "A wish is worth more points the more senior its owner. Each of yours is worth"
            " %(weight)s."
        )
        lines.append(points % {"weight": answer.weight})
    if answer.oversubscribed and case.wish.wanted:
        lines.insert(0, _("More people wanted this day than it had places."))
    elif answer.oversubscribed:
        lines.insert(0, _("So many avoided this day that some of them had to serve."))
    return lines


def _sentence(answer: Answer) -> str:
    return {
        "not_counted": _("This wish was not part of the month when it was solved."),
        "no_place": _("On that day there was no place at a post that you may serve."),
        "pinned": _("The sergeant had pinned you on that day before the month was solved."),
        "own_rule": _("Serving on that day would have broken a rule for you."),
        "own_wish": _("It clashes with another day that you wanted and were given."),
        "impossible": _(
            "No roster grants it while it keeps the rules and everyone's share of the work."
        ),
        "exception": _(
            "The best roster that grants it makes an exception to the weekend rules that this"
            " one does not."
        ),
        "cost": _(
            "We solved the month again with your wish granted. In points, the others would lose"
            " %(others_lose)s in total, and your own would change by %(own_gain)+d."
        ),
        "own_cost": _(
            "We solved the month again with your wish granted. You would have lost more of your"
            " other wishes than you gained."
        ),
        "tie": _(
            "It was a tie: another roster grants it and is just as good for the unit as a whole."
            " Ties are settled by lot."
        ),
        "better": _(
            "A roster exists that grants it and meets more wishes. It had not been found when"
            " the month was solved."
        ),
        "unproven": _("Time ran out before Escala could prove what granting it would have cost."),
    }[answer.code]


def _broken(case: Case, violation: Violation) -> str:
    if violation.rule is not Rule.LOAD:
        return describe(violation, case.month)
    sentence = {
        "duty": _("Your share of duties was %(most)s: %(days)s would exceed it."),
        "on_call": _("Your share of on-call days was %(most)s: %(days)s would exceed it."),
        "red": _("Your share of red days was %(most)s: %(days)s would exceed it."),
    }[violation.kind or "duty"]
    return sentence % {"most": violation.most, "days": ", ".join(map(short_day, violation.dates))}
