import random
from datetime import time

from scheduling.models import Assignment, Version
from scheduling.roster.commitments import commitments_by_person, short_rests
from scheduling.roster.crowding import short_of_rest
from tests.factories import june


def test_the_database_finds_the_very_people_who_have_a_short_rest(unit, collecting):
    dice = random.Random(0)
    versions = [Version.objects.create(month=collecting) for _ in range(3)]
    outcomes = set()
    for first_day in range(1, 25, 6):
        Assignment.objects.bulk_create(
            Assignment(
                version=version,
                post=unit.guard,
                person=person,
                date=june(first_day + dice.randrange(6)),
                starts_at=time(dice.choice([0, 8, 20]), dice.choice([0, 0, 30])),
                hours=dice.choice([4, 12, 24]),
                rest_hours=dice.choice([0, 12, 24, 48]),
            )
            for person in unit.soldiers
            for version in versions
        )
        duties = Assignment.objects.filter(date__range=(june(first_day), june(first_day + 5)))
        own = commitments_by_person(duties, imposed=())
        short = {person_id for person_id in own if any(short_rests(own[person_id]))}
        assert short_of_rest(duties) == short
        outcomes |= {person_id in short for person_id in own}
    assert outcomes == {True, False}
