from datetime import date

from scheduling.models import ImposedDuty, WeeklyUnavailability
from tests.site_map.routes import ADMIN, JUNE, PRIVATE, STAFF, Route, action

ROUTES = [
    action(f"{JUNE}/give-back/{{soldier}}/", STAFF),
    action("/people/{soldier}/active/", ADMIN),
    Route("/absences/", STAFF),
    Route("/absences/new/", STAFF),
    Route("/absences/{absence}/", STAFF),
    action("/absences/{absence}/remove/", STAFF),
    Route("/absences/weekly/", STAFF),
    Route("/absences/weekly/new/", STAFF),
    Route("/absences/weekly/{weekly}/", STAFF),
    action("/absences/weekly/{weekly}/remove/", STAFF),
    Route("/absences/imposed/", STAFF),
    Route("/absences/imposed/new/", STAFF),
    Route("/absences/imposed/{imposed}/", STAFF),
    action("/absences/imposed/{imposed}/remove/", STAFF),
]


def furnish(unit):
    soldier, day = unit.soldiers[0], date(2027, 10, 4)
    return {
        "weekly": WeeklyUnavailability.objects.create(
            person=soldier, weekdays=[1, 3], first_day=day, note=PRIVATE
        ),
        "imposed": ImposedDuty.objects.create(person=soldier, name="Parade", date=day),
    }
