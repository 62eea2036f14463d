from tests.site_map.routes import MEMBERS, action

ROUTES = [
    action("/logout/", MEMBERS),
]
