from tests.site_map.routes import ADMIN, Route

ROUTES = [
    Route("/people/import/", ADMIN),
    Route("/absences/import/", ADMIN),
    Route("/tally/import/", ADMIN),
]
