from tests.site_map.routes import ADMIN, Route, action

ROUTES = [
    Route("/start/", ADMIN),
    action("/calendar/holidays/", ADMIN),
    Route("/posts/", ADMIN),
    Route("/posts/new/", ADMIN),
    Route("/posts/{guard}/", ADMIN),
    Route("/posts/{guard}/close/", ADMIN),
    action("/posts/{guard}/remove/", ADMIN),
    action("/posts/order/", ADMIN),
    Route("/rosters/", ADMIN),
    Route("/rosters/new/guard/", ADMIN),
    action("/rosters/order/", ADMIN),
    action("/rosters/members/", ADMIN),
    Route("/rosters/keepers/", ADMIN),
    Route("/rosters/{main_roster}/", ADMIN),
    Route("/rosters/{main_roster}/rules/", ADMIN),
    Route("/rosters/{main_roster}/split/", ADMIN),
    Route("/rosters/{main_roster}/close/", ADMIN),
    action("/rosters/{main_roster}/remove/", ADMIN),
    Route("/people/several/", ADMIN),
    Route("/calendar/", ADMIN),
    Route("/calendar/red/new/", ADMIN),
    Route("/calendar/red/{red_day}/", ADMIN),
    action("/calendar/red/{red_day}/remove/", ADMIN),
    Route("/calendar/demand/new/", ADMIN),
    Route("/calendar/demand/{date_demand}/", ADMIN),
    action("/calendar/demand/{date_demand}/remove/", ADMIN),
    Route("/rules/", ADMIN),
]


def furnish(unit):
    return {"main_roster": unit.guard.roster}
