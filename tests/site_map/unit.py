from tests.site_map.routes import ADMIN, Route, action

ROUTES = [
    Route("/unit/", ADMIN),
    Route("/unit/ranks/", ADMIN),
    Route("/unit/ranks/new/", ADMIN),
    Route("/unit/ranks/{rank}/", ADMIN),
    action("/unit/ranks/{rank}/remove/", ADMIN),
]
