"""How a room lists its routes, and who may use each.

The names in braces are ids from `busy_unit.make_busy`.

"soldier" is the one whose duty, swap or notice an address names; "other" is any other soldier.
"sergeant" keeps every roster; `test_keepers.py` tries each route as one who keeps only another.
A POST sends the address's query as its fields.
"""

from typing import NamedTuple

SOLDIER, SERGEANT, ADMIN = {"soldier"}, {"sergeant"}, {"admin"}
SOLDIERS = SOLDIER | {"other"}
STAFF = SERGEANT | ADMIN
MEMBERS = SOLDIERS | STAFF
ANYONE = MEMBERS | {"anonymous"}
NOBODY = set()

PRIVATE = "Invented and private"  # A note that only a person's own keepers may read.


class Route(NamedTuple):
    address: str
    allowed: set[str]
    kind: str = "page"  # Or "action" (POST only), or "other": a file, a fragment or a redirect.


def action(address, allowed):
    return Route(address, allowed, "action")


def other(address, allowed):
    return Route(address, allowed, "other")


JUNE, JULY, AUGUST = (f"/months/2027-0{number}" for number in (6, 7, 8))
PLACE = "/days/2027-06-13/{guard}/{soldier}"
WEEK = "?first_day=2027-06-07&last_day=2027-06-13"
