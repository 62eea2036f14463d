from tests.site_map.routes import MEMBERS, STAFF, Route, other

ROUTES = [
    Route("/tally/", MEMBERS),
    other("/tally/tally.xlsx", STAFF),
    other("/tally/tally.csv", STAFF),
]
