from tests.site_map.routes import ADMIN, JULY, STAFF, Route

ROUTES = [
    Route("/people/import/", ADMIN),
    Route("/absences/import/", ADMIN),
    Route("/tally/import/", ADMIN),
    Route("/duties/import/", ADMIN),
    Route("/duties/import/{first_roster}/", ADMIN),
    Route(f"{JULY}/wishes/import/", STAFF),
]
