from tests.site_map.routes import SERGEANT, SOLDIER, SOLDIERS, Route, action

ROUTES = [
    Route("/swaps/", SOLDIERS | SERGEANT),
    Route("/swaps/new/2027-06-19/{soldier}/?with={rested}", SOLDIER | SERGEANT),
    action("/swaps/{asked_of_soldier}/answer/", SOLDIER),
    action("/swaps/{asked_by_soldier}/withdraw/", SOLDIER),
    action("/swaps/{asked_by_soldier}/decide/", SERGEANT),
]
