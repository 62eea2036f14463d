from tests.site_map.routes import AUGUST, SOLDIER, STAFF, Route, action, other

ROUTES = [
    other(f"{AUGUST}/check/", STAFF),
    action(f"{AUGUST}/remedy/", STAFF),
    Route(f"{AUGUST}/what-if/", STAFF),
    action(f"{AUGUST}/what-if/cancel/", STAFF),
    action(f"{AUGUST}/what-if/adopt/", STAFF),
    Route("/why-not/2027-06-02/", SOLDIER),
]
