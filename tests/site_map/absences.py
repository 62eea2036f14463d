from tests.site_map.routes import ADMIN, JUNE, STAFF, Route, action

ROUTES = [
    action(f"{JUNE}/give-back/{{soldier}}/", STAFF),
    action("/people/{soldier}/active/", ADMIN),
    Route("/absences/", STAFF),
    Route("/absences/new/", ADMIN),
    Route("/absences/{absence}/", ADMIN),
    action("/absences/{absence}/remove/", ADMIN),
]
