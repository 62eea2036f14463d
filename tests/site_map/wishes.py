from tests.site_map.routes import AUGUST, SERGEANT, SOLDIERS, Route, other

ROUTES = [
    other("/wishes/", SOLDIERS),
    Route(f"{AUGUST}/wishes/", SOLDIERS),
    Route(f"{AUGUST}/wishes/{{soldier}}/", SERGEANT),
]
