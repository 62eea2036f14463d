"""Every route of the site, from a file for each room.

A file may also have `furnish(unit)`, which adds to the busy unit what its routes need and returns
the records by the names that their addresses use.
"""

from importlib import import_module
from pkgutil import iter_modules

from tests.site_map.routes import ANYONE, SOLDIER

ROOMS = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
ROUTES = [route for room in ROOMS for route in getattr(room, "ROUTES", ())]


def people_by_role(unit):
    return {
        "soldier": unit.soldiers[0],
        "other": unit.soldiers[-1],
        "sergeant": unit.sergeant,
        "admin": unit.admin,
    }


def page_views():
    """Each page with a reader. One that soldiers and staff share looks different to each."""
    for route in ROUTES:
        if route.kind == "page":
            staff = next((role for role in ("sergeant", "admin") if role in route.allowed), None)
            readers = (
                ["anonymous"] if route.allowed == ANYONE else [*(route.allowed & SOLDIER), staff]
            )
            yield from ((role, route.address) for role in readers if role)
