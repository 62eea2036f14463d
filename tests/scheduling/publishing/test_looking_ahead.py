import json
import random
from datetime import date

from scheduling.models import DateDemand, Rules, Strictness
from scheduling.roster.stored import duties_of
from scheduling.solver.params import Params
from scheduling.worker import jobs
from tests import factories
from tests.busy_unit import open_with_wishes
from tests.factories import add_person, june, record_absence

MONTH, JULY = "/months/2027-06/", date(2027, 7, 1)


def test_those_whom_july_needs_are_rested_for_it(unit, collecting, client_of):
    """Only six are there on 1 and 2 July, and each of them wants to serve on 30 June."""
    for soldier in unit.soldiers[:6]:
        collecting.window.wishes.create(person=soldier, date=june(30), kind="wanted")
    for soldier in unit.soldiers[6:]:
        record_absence(unit, soldier, JULY, JULY.replace(day=2))
    month = factories.solve_month(unit, collecting)
    assert not duties_of(month.draft, date=june(30), person__in=unit.soldiers[:6])
    assert "cannot all be covered" not in client_of(unit.sergeant).get(MONTH).text
    factories.publish_draft(unit, month)
    assert factories.solve_month(unit, factories.open_month(unit, JULY)).draft


def test_the_review_says_when_next_month_is_short_whatever_is_done(unit, collecting, client_of):
    DateDemand.objects.create(post=unit.guard, date=JULY.replace(day=6), demand=19)
    assert factories.solve_month(unit, collecting).draft
    assert "the days after Mon 5 Jul cannot all" in client_of(unit.sergeant).get(MONTH).text


def test_those_who_arrive_next_month_count_for_it_alone(unit, collecting, client_of):
    DateDemand.objects.create(post=unit.guard, date=JULY.replace(day=6), demand=19)
    recruits = [add_person(f"Recruit{n}", 9000 + n, joined_on=JULY) for n in range(14)]
    month = factories.publish_draft(unit, factories.solve_month(unit, collecting))
    assert month.runs.rostering().get().result["looked_ahead"] == 14
    assert not month.tally_lines.filter(person__in=recruits).exists()


def test_a_published_month_needs_no_looking_ahead(unit, collecting):
    factories.publish_rotation(unit, factories.open_month(unit, JULY))
    factories.solve_month(unit, collecting)
    assert "look_ahead" not in json.loads(collecting.runs.rostering().get().problem)


def test_the_site_can_solve_with_cp_sat_alone(unit, collecting, settings, monkeypatch):
    settings.CP_SAT_ONLY = True
    used = []

    def noting(**options):
        used.append(options["method"])
        return Params(**options)

    monkeypatch.setattr(jobs, "Params", noting)
    assert factories.solve_month(unit, collecting).draft
    assert used == ["cp_sat"]


def test_the_papers_unit_is_not_stuck_when_a_month_starts_on_a_sunday(db, travel):
    unit = factories.small_unit(size=90, guards=19, on_call=0)
    Rules.objects.update(rest_days=3, weekends_apart=Strictness.ALWAYS)
    dice = random.Random(0)
    for first_day in (JULY, date(2027, 8, 1)):
        month = factories.solve_month(unit, open_with_wishes(unit, first_day, dice))
        assert month.runs.rostering().get().result["looked_ahead"] == 14
        assert len(duties_of(factories.publish_draft(unit, month).current)) == 31 * 19
