from tests.site_map.routes import ADMIN, Route, action

ROUTES = [
    Route("/start/", ADMIN),
    action("/calendar/holidays/", ADMIN),
    Route("/posts/", ADMIN),
    Route("/posts/new/", ADMIN),
    Route("/posts/{guard}/", ADMIN),
    Route("/calendar/", ADMIN),
    Route("/calendar/red/new/", ADMIN),
    Route("/calendar/red/{red_day}/", ADMIN),
    action("/calendar/red/{red_day}/remove/", ADMIN),
    Route("/calendar/demand/new/", ADMIN),
    Route("/calendar/demand/{date_demand}/", ADMIN),
    action("/calendar/demand/{date_demand}/remove/", ADMIN),
    Route("/rules/", ADMIN),
]
