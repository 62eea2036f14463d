from tests.site_map.routes import ADMIN, Route

ROUTES = [
    Route("/status/", ADMIN),
    Route("/status/backup/", ADMIN),
]
