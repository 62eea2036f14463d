from scheduling.roster.stored import duties_of, month_of
from scheduling.swaps import services as swaps
from tests.factories import june
from tests.site_map.routes import SERGEANT, SOLDIER, SOLDIERS, Route, action

ROUTES = [
    Route("/swaps/", SOLDIERS | SERGEANT),
    Route("/swaps/new/2027-06-19/{soldier}/?with={rested}", SOLDIER | SERGEANT),
    Route("/swaps/{offered_to_soldier}/offer/", SOLDIER),
    action("/swaps/{asked_of_soldier}/answer/", SOLDIER),
    action("/swaps/{asked_by_soldier}/withdraw/", SOLDIER),
    action("/swaps/{asked_by_soldier}/decide/", SERGEANT),
]


def furnish(unit):
    giver = unit.soldiers[len(unit.soldiers) // 2]
    month = month_of(unit.guard.roster_id, june(1))
    [duty] = duties_of(month.current, person=giver, date=june(28))
    return {"offered_to_soldier": swaps.offer(month=month, duty=duty, to=unit.soldiers[:1])}
