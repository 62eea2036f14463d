from datetime import date

from people.models import Qualification, QualificationHeld, Rank, RankHeld
from people.personnel import changes
from tests.site_map.routes import ADMIN, STAFF, Route, action

ROUTES = [
    Route("/people/new/", ADMIN),
    Route("/people/{soldier}/", ADMIN),
    Route("/people/{soldier}/profile/", STAFF),
    Route("/people/{soldier}/promotion/", ADMIN),
    Route("/people/{soldier}/qualification/", ADMIN),
    Route("/people/{soldier}/leaving/", ADMIN),
    action("/people/{soldier}/promotion/{promotion}/remove/", ADMIN),
    action("/people/{soldier}/qualification/{qualification_change}/remove/", ADMIN),
]


def furnish(unit):
    soldier, dated = unit.soldiers[0], {"day": date(2027, 12, 1), "actor": unit.admin}
    changes.promote(person=soldier, rank=Rank.objects.get(code="S1"), **dated)
    changes.set_qualification(
        people=[soldier], qualification=Qualification.objects.first(), is_held=True, **dated
    )
    return {
        "promotion": RankHeld.objects.last(),
        "qualification_change": QualificationHeld.objects.last(),
    }
