from tests.site_map.routes import ADMIN, STAFF, Route

ROUTES = [
    Route("/people/", STAFF),
    Route("/qualifications/new/", ADMIN),
    Route("/qualifications/{qualification}/", ADMIN),
]
