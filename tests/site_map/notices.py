from tests.site_map.routes import MEMBERS, SOLDIER, Route, action

ROUTES = [
    Route("/notices/", MEMBERS),
    action("/notices/{notice}/acknowledge/", SOLDIER),
]
