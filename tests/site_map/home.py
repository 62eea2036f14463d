from tests.site_map.routes import MEMBERS, Route

ROUTES = [
    Route("/", MEMBERS),
]
