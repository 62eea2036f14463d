"""What a month's problem takes from wishes, the tally and the queue."""

from collections import Counter
from typing import Any

from scheduling.roster.crew import Crew
from scheduling.roster.problems import Details, wish_details
from scheduling.roster.stored import credited_duties
from scheduling.solver.problem import Balance, LastServed
from scheduling.tally.accounts import Counts
from scheduling.tally.last_served import last_served
from scheduling.tally.queries import accounts_before, second_days_owed


def method_details(crew: Crew) -> list[Details]:
    """What the month's method goes by: places in the queue, or else wishes and the tally."""
    if crew.month.rules.is_queue:
        return [queue_details(crew)]
    return [wish_details(crew), _with_favours(crew, _tally_details(crew))]


def queue_details(crew: Crew) -> Details:
    """Where everyone stands in the queue as the month begins."""
    days = last_served(crew.month.roster_id, before=crew.month.starts_on)
    return {pk: {"last_served": LastServed(**days[pk])} for pk in crew.person if pk in days}


def _tally_details(crew: Crew) -> Details:
    """What earlier months leave to be evened out."""
    kept_on = second_days_owed(crew.month)
    if not crew.month.rules.evens_out_months:
        return {person_id: {"duties_off": days} for person_id, days in kept_on.items()}

    def carried(ahead: Counts, duties_off: int) -> dict[str, Any]:
        # A duty off pays for a second day, so the balance must not pay for it again.
        leads = {"duty": ahead.duties - duties_off, "red": ahead.red, "on_call": ahead.on_call}
        # Rounded, since the order of a sum must not change a problem's fingerprint.
        balance = Balance(**{kind: round(float(lead), 3) for kind, lead in leads.items()})
        return {"balance": balance, "duties_off": duties_off}

    return {
        person_id: carried(account.ahead, kept_on[person_id])
        for person_id, account in accounts_before(crew.month, crew.person.keys()).items()
    }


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
