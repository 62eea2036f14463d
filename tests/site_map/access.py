from tests.site_map.routes import ADMIN, ANYONE, MEMBERS, NOBODY, STAFF, Route, action, other

ROUTES = [
    Route("/login/", ANYONE),
    other("/login/code/", STAFF),
    action("/language/", ANYONE),
    other("/welcome/made-up/", NOBODY),
    Route("/account/", MEMBERS),
    Route("/account/password/", MEMBERS),
    Route("/account/app/", STAFF),
    other("/account/app/remove/", STAFF),
    Route("/activate/", ANYONE),
    Route("/people/slips/", ADMIN),
    action("/people/{soldier}/slip/", ADMIN),
    action("/people/{soldier}/app/remove/", ADMIN),
]
