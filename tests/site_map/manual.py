from tests.site_map.routes import MEMBERS, Route

ROUTES = [
    Route("/help/", MEMBERS),
    Route("/help/sergeant/", MEMBERS),
]
