"""The answer to "why not my day?", in the soldier's words."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person
from scheduling.advice.why_not.queries import Case
from scheduling.models import Assignment, Month
from scheduling.models.hours import MAX_REST_DAYS
from scheduling.roster.legality import describe
from scheduling.solver.advice.questions import Answer
from scheduling.solver.check import Rule, Violation


class NamedDuty(NamedTuple):
    date: date
    roster_id: int | None  # None if it is imposed from above.
    name: str


def duties_named(person: Person, month: Month) -> list[NamedDuty]:
    """What the person stands in and around this month, in any roster or none."""
    reach = timedelta(MAX_REST_DAYS + 2)
    span = (month.first_day - reach, month.last_day + reach)
    rostered = Assignment.objects.published().filter(person=person, date__range=span)
    rows = rostered.values_list("date", "version__month__roster", "post__name")
    imposed = person.imposed_duties.filter(date__range=span)
    return [*map(NamedDuty._make, rows), *(NamedDuty(d.date, None, d.name) for d in imposed)]


def answer_lines(case: Case, answer: Answer, duties: Sequence[NamedDuty]) -> list[str]:
    lines = [_sentence(answer) % answer.model_dump()]
    if answer.violation:
        lines.append(_broken(case, answer.violation))
        for duty in duties:
            if duty.date in answer.violation.dates and duty.roster_id != case.month.roster_id:
                elsewhere = _("You have another duty on %(day)s: %(duty)s.")
                lines.append(elsewhere % {"day": short_day(duty.date), "duty": duty.name})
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
            "The best roster that grants it makes an exception to the rules that this one does not."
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
