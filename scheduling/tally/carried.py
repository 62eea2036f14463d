"""What a month's problem takes from wishes, the tally and the queue."""

from collections import Counter, defaultdict
from datetime import timedelta
from typing import Any

from django.db.models import Count

from scheduling.models import Assignment, Month
from scheduling.roster.colours import BLACK, PURPLE, RED
from scheduling.roster.crew import Crew
from scheduling.roster.problems import Details, wish_details
from scheduling.roster.stored import credited_duties
from scheduling.solver.problem import Balance, LastServed
from scheduling.tally.accounts import Account
from scheduling.tally.last_served import last_served
from scheduling.tally.queries import accounts_before, second_days_owed
from scheduling.tally.refusals import weight_details

TURNS_AT_POSTS_SPAN = timedelta(days=92)


def method_details(crew: Crew) -> list[Details]:
    """What the month's method goes by: places in the queue, or else wishes and the tally."""
    if crew.month.rules.is_queue:
        return [queue_details(crew)]
    return [wish_details(crew), weight_details(crew), _with_favours(crew, _tally_details(crew))]


def queue_details(crew: Crew) -> Details:
    """Where everyone stands in the queue as the month begins."""
    month = crew.month
    days = last_served(month.roster_id, before=month.starts_on, further=month.rules.further_colours)
    details = {}
    for person_id in crew.person.keys() & days.keys():
        own = dict(days[person_id])
        black, red = own.pop(BLACK, None), own.pop(RED, None)
        details[person_id] = {"last_served": LastServed(black=black, red=red, colours=own)}
    return details


def _tally_details(crew: Crew) -> Details:
    """What earlier months leave to be evened out."""
    month, kept_on = crew.month, second_days_owed(crew.month)
    details: dict[int, dict[str, Any]] = defaultdict(dict)
    for person_id, days in kept_on.items():
        details[person_id]["duties_off"] = days
    if PURPLE in month.rules.further_colours:
        last_days = last_served(month.roster_id, before=month.starts_on, further=[PURPLE])
        for person_id, own in last_days.items():
            if PURPLE in own:
                details[person_id]["last_served"] = LastServed(colours={PURPLE: own[PURPLE]})
    if not month.rules.evens_out_months:
        return details
    for person_id, account in accounts_before(month, crew.person.keys()).items():
        details[person_id]["balance"] = _balance(month, account, kept_on[person_id])
    for person_id, posts in _posts_served(crew).items():
        details[person_id]["posts_served"] = posts
    return details


def _balance(month: Month, account: Account, duties_off: int) -> Balance:
    def rounded(lead: float) -> float:
        """The order of a sum must not change a problem's fingerprint."""
        return round(float(lead), 3)

    ahead, further = account.ahead, account.further_ahead
    return Balance(
        # A duty off pays for a second day, so the balance must not pay for it again.
        duty=rounded(ahead.duties - duties_off),
        red=rounded(ahead.red),
        on_call=rounded(ahead.on_call),
        red_on_call=rounded(further.red_on_call),
        colours={each: rounded(getattr(further, each)) for each in month.rules.further_colours},
    )


def _posts_served(crew: Crew) -> dict[int, dict[str, int]]:
    """By person id, how often they lately stood each duty post, where there is a choice."""
    posts = [post.pk for post in crew.staffing.posts if not post.is_on_call]
    if len(posts) < 2:
        return {}
    eve = crew.month.first_day - timedelta(1)
    lately = Assignment.objects.published().filter(
        post__in=posts, date__range=(eve - TURNS_AT_POSTS_SPAN, eve)
    )
    served: dict[int, dict[str, int]] = defaultdict(dict)
    counted = lately.values_list("person", "post").annotate(Count("id")).order_by("post_id")
    for person_id, post_id, times in counted:
        served[person_id][str(post_id)] = times
    return served


def _with_favours(crew: Crew, tally: Details) -> Details:
    """Whoever stands a duty of this month for a colleague gets no credit for it."""
    favours: Counter[int] = Counter()
    for duty in credited_duties(crew.month.current):
        if not crew.staffing.post[duty.post_id].is_on_call:
            favours[duty.person_id] += 1
            favours[duty.credited_id] -= 1
    details = dict(tally)
    for person_id, duties in favours.items():
        if duties:
            own = details.get(person_id, {})
            balance = own.get("balance", Balance())
            owing = balance.model_copy(update={"duty": balance.duty - duties})
            details[person_id] = own | {"balance": owing}
    return details
