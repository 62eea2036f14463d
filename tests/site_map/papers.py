from tests.site_map.routes import MEMBERS, NOBODY, SOLDIERS, STAFF, WEEK, Route, action, other

ROUTES = [
    Route("/account/calendar/", SOLDIERS),
    action("/account/calendar/renew/", SOLDIERS),
    action("/account/calendar/revoke/", SOLDIERS),
    other("/feeds/made-up.ics", NOBODY),
    Route("/print/", MEMBERS),
    other(f"/print/days.pdf{WEEK}", MEMBERS),
    other(f"/print/people.pdf{WEEK}", MEMBERS),
    other(f"/print/grid.xlsx{WEEK}", STAFF),
    other(f"/print/grid.csv{WEEK}", STAFF),
    other("/print/bulletin/2027-06-11.pdf", MEMBERS),
]
