from scheduling.models.feed import Wall
from tests.site_map.routes import ADMIN, ANYONE, NOBODY, Route, action, other

ROUTES = [
    Route("/wall/", ADMIN),
    action("/wall/renew/", ADMIN),
    action("/wall/revoke/", ADMIN),
    Route("/feeds/wall/an-invented-secret/", ANYONE),
    other("/feeds/wall/a-wrong-secret/", NOBODY),
]


def furnish(unit):
    return {"wall": Wall.objects.create(pk=1, secret="an-invented-secret")}
