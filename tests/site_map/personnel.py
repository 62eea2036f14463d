from tests.site_map.routes import ADMIN, STAFF, Route

ROUTES = [
    Route("/people/", STAFF),
    Route("/people/new/", ADMIN),
    Route("/people/{soldier}/", ADMIN),
    Route("/qualifications/new/", ADMIN),
    Route("/qualifications/{qualification}/", ADMIN),
]
