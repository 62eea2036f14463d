from tests.site_map.routes import ADMIN, Route

ROUTES = [
    Route("/audit/", ADMIN),
]
