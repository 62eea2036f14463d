"""Every route, and who may use it. The names in braces are ids from `busy_unit.make_busy`.

"soldier" is the one whose duty, swap or notice an address names; "other" is any other soldier.
A POST sends the address's query as its fields.
"""

from typing import NamedTuple

SOLDIER, SERGEANT, ADMIN = {"soldier"}, {"sergeant"}, {"admin"}
SOLDIERS = SOLDIER | {"other"}
STAFF = SERGEANT | ADMIN
MEMBERS = SOLDIERS | STAFF
ANYONE = MEMBERS | {"anonymous"}
NOBODY = set()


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

ROUTES = [
    # Accounts
    Route("/login/", ANYONE),
    other("/login/code/", STAFF),
    action("/logout/", MEMBERS),
    action("/language/", ANYONE),
    other("/welcome/made-up/", NOBODY),
    Route("/account/", MEMBERS),
    Route("/account/password/", MEMBERS),
    Route("/account/app/", STAFF),
    other("/account/app/remove/", STAFF),
    Route("/activate/", ANYONE),
    Route("/account/calendar/", SOLDIERS),
    action("/account/calendar/renew/", SOLDIERS),
    action("/account/calendar/revoke/", SOLDIERS),
    other("/feeds/made-up.ics", NOBODY),
    # Everyday pages
    Route("/", MEMBERS),
    Route("/help/", MEMBERS),
    Route("/notices/", MEMBERS),
    action("/notices/{notice}/acknowledge/", SOLDIER),
    other("/wishes/", SOLDIERS),
    other("/roster/", MEMBERS),
    Route("/today/", STAFF),
    Route("/days/2027-06-13/", MEMBERS),
    # Changes
    Route(f"{PLACE}/", SERGEANT),
    Route(f"{PLACE}/move/?day=2027-06-14", SERGEANT),
    Route(f"{PLACE}/confirm/?to={{rested}}", SERGEANT),
    action(f"{PLACE}/pin/", SERGEANT),
    Route(f"{PLACE}/cover/?call={{rested}}", SERGEANT),
    Route("/swaps/", SOLDIERS | SERGEANT),
    Route("/swaps/new/2027-06-19/{soldier}/?with={rested}", SOLDIER | SERGEANT),
    action("/swaps/{asked_of_soldier}/answer/", SOLDIER),
    action("/swaps/{asked_by_soldier}/withdraw/", SOLDIER),
    action("/swaps/{asked_by_soldier}/decide/", SERGEANT),
    # A month that collects wishes
    Route("/months/", STAFF),
    Route("/months/new/", ADMIN),
    Route(f"{AUGUST}/", STAFF),
    Route(f"{AUGUST}/wishes/", SOLDIERS),
    Route(f"{AUGUST}/wishes/{{soldier}}/", SERGEANT),
    action(f"{AUGUST}/close/", ADMIN),
    other(f"{AUGUST}/check/", STAFF),
    action(f"{AUGUST}/remedy/", STAFF),
    Route(f"{AUGUST}/what-if/", STAFF),
    action(f"{AUGUST}/what-if/cancel/", STAFF),
    action(f"{AUGUST}/what-if/adopt/", STAFF),
    # A month in review
    Route(f"{JULY}/", STAFF),
    Route(f"{JULY}/grid/", STAFF),
    other(f"{JULY}/progress/", STAFF),
    other(f"{JULY}/problem.json", STAFF),
    action(f"{JULY}/reopen/", ADMIN),
    action(f"{JULY}/solve/", STAFF),
    action(f"{JULY}/stop/", STAFF),
    action(f"{JULY}/publish/", SERGEANT),
    Route(f"{JULY}/send-back/", SERGEANT),
    Route(f"{JULY}/settings/", STAFF),
    Route(f"{JULY}/settings/wishes/", ADMIN),
    Route(f"{JULY}/settings/rules/", ADMIN),
    Route(f"{JULY}/settings/demand/", ADMIN),
    Route(f"{JULY}/settings/last-duties/", ADMIN),
    Route(f"{JULY}/settings/loads/new/", ADMIN),
    action(f"{JULY}/settings/loads/{{load}}/remove/", ADMIN),
    action(f"{JULY}/settings/pins/{{pin}}/remove/", SERGEANT),
    # A published month
    Route(f"{JUNE}/", STAFF),
    Route(f"{JUNE}/roster/", MEMBERS),
    Route(f"{JUNE}/statistics/", MEMBERS),
    Route(f"{JUNE}/history/", STAFF),
    Route(f"{JUNE}/history/2/", STAFF),
    Route(f"{JUNE}/history/1/restore/", SERGEANT),
    Route(f"{JUNE}/cover-with-on-call/", SERGEANT),
    action(f"{JUNE}/give-back/{{soldier}}/", STAFF),
    Route("/why-not/2027-06-02/", SOLDIER),
    # The tally and the papers
    Route("/tally/", MEMBERS),
    other("/tally/tally.xlsx", STAFF),
    other("/tally/tally.csv", STAFF),
    Route("/print/", MEMBERS),
    other(f"/print/days.pdf{WEEK}", MEMBERS),
    other(f"/print/people.pdf{WEEK}", MEMBERS),
    other(f"/print/grid.xlsx{WEEK}", STAFF),
    other(f"/print/grid.csv{WEEK}", STAFF),
    other("/print/bulletin/2027-06-11.pdf", MEMBERS),
    # The unit
    Route("/start/", ADMIN),
    Route("/unit/", ADMIN),
    Route("/unit/ranks/", ADMIN),
    Route("/unit/ranks/new/", ADMIN),
    Route("/unit/ranks/{rank}/", ADMIN),
    action("/unit/ranks/{rank}/remove/", ADMIN),
    Route("/people/import/", ADMIN),
    Route("/absences/import/", ADMIN),
    Route("/tally/import/", ADMIN),
    Route("/people/slips/", ADMIN),
    action("/people/{soldier}/slip/", ADMIN),
    action("/calendar/holidays/", ADMIN),
    Route("/people/", STAFF),
    Route("/people/new/", ADMIN),
    Route("/people/{soldier}/", ADMIN),
    action("/people/{soldier}/active/", ADMIN),
    action("/people/{soldier}/app/remove/", ADMIN),
    Route("/absences/", STAFF),
    Route("/absences/new/", ADMIN),
    Route("/absences/{absence}/", ADMIN),
    action("/absences/{absence}/remove/", ADMIN),
    Route("/posts/", ADMIN),
    Route("/posts/new/", ADMIN),
    Route("/posts/{guard}/", ADMIN),
    Route("/qualifications/new/", ADMIN),
    Route("/qualifications/{qualification}/", ADMIN),
    Route("/calendar/", ADMIN),
    Route("/calendar/red/new/", ADMIN),
    Route("/calendar/red/{red_day}/", ADMIN),
    action("/calendar/red/{red_day}/remove/", ADMIN),
    Route("/calendar/demand/new/", ADMIN),
    Route("/calendar/demand/{date_demand}/", ADMIN),
    action("/calendar/demand/{date_demand}/remove/", ADMIN),
    Route("/rules/", ADMIN),
    Route("/audit/", ADMIN),
    Route("/status/", ADMIN),
    Route("/status/backup/", ADMIN),
]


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
