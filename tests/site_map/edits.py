from tests.site_map.routes import JUNE, PLACE, SERGEANT, STAFF, Route, action

ROUTES = [
    Route(f"{PLACE}/", SERGEANT),
    Route(f"{PLACE}/move/?day=2027-06-14", SERGEANT),
    Route(f"{PLACE}/confirm/?to={{rested}}", SERGEANT),
    action(f"{PLACE}/pin/", SERGEANT),
    Route(f"{PLACE}/cover/?call={{rested}}", SERGEANT),
    Route(f"{JUNE}/history/", STAFF),
    Route(f"{JUNE}/history/2/", STAFF),
    Route(f"{JUNE}/history/1/restore/", SERGEANT),
    Route(f"{JUNE}/history/2/undo/", SERGEANT),
    Route(f"{JUNE}/cover-with-on-call/", SERGEANT),
]
