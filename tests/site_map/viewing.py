from tests.site_map.routes import JULY, JUNE, MEMBERS, STAFF, Route, other

ROUTES = [
    other("/roster/", MEMBERS),
    Route("/today/", STAFF),
    Route("/days/2027-06-13/", MEMBERS),
    Route(f"{JULY}/grid/", STAFF),
    Route(f"{JULY}/grid/?by=post", STAFF),
    Route(f"{JUNE}/roster/", MEMBERS),
    Route(f"{JUNE}/statistics/", MEMBERS),
]
