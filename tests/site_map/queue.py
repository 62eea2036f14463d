from scheduling.models import Roster
from tests.site_map.routes import ADMIN, MEMBERS, STAFF, WEEK, Route, other

ROUTES = [
    Route("/queue/", MEMBERS),
    Route("/queue/{first_roster}/last-duties/", STAFF),
    Route("/queue/{first_roster}/last-duties/import/", ADMIN),
    Route("/tally/import/{first_roster}/", ADMIN),
    other(f"/print/days-since.pdf{WEEK}", MEMBERS),
]


def furnish(unit):
    return {"first_roster": Roster.main()}
