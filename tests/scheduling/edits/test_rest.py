"""Rest in hours, across rosters and months, as the keeper's pages keep it."""

from datetime import date, time

import pytest

from scheduling.models import Assignment, ImposedDuty, LastDuty, Post, Roster, Rules, Swap
from tests import factories
from tests.factories import JUNE, days_of, fresh, june, run_jobs
from tests.several_rosters import add_roster, month_of, publish_by_hand, short_rests

JULY = date(2027, 7, 1)


@pytest.fixture
def sparse(unit):
    """Publishes just these (day, post, person) of a month, and wants no others."""

    def publish(duties, first_day=JUNE, rest_days=None):
        posts = Post.objects.filter(roster=duties[0][1].roster_id)
        posts.update(on_working_days=0, on_red_days=0)
        for day, post, _person in duties:
            row, _new = post.dates.get_or_create(
                date=first_day.replace(day=day), defaults={"demand": 0}
            )
            row.demand += 1
            row.save()
        if not duties[0][1].roster.months.filter(first_day=first_day).exists():
            factories.open_month(unit, first_day)
        month = month_of(duties[0][1], first_day)
        if rest_days:
            Rules.objects.filter(month=month).update(rest_days=rest_days)
        return publish_by_hand(unit, fresh(month), duties)

    return publish


@pytest.fixture
def approve_repair(unit):
    def approve(month):
        run_jobs()
        return factories.publish_draft(unit, month)

    return approve


def add_post(name, **hours):
    return Post.objects.create(name=name, on_working_days=0, on_red_days=0, **hours)


def reasons(page, person):
    [option] = [option for option in page.context["options"] if option.person == person]
    return [breach.reason for breach in option.breaches]


def test_a_second_day_warns_of_the_duty_that_it_costs(unit, sparse, place, travel, approve_repair):
    kept, missing = unit.soldiers[:2]
    guard = unit.guard
    month = sparse([(13, guard, kept), (14, guard, missing), (15, guard, kept)], rest_days=1)
    travel("2027-06-14 09:10")
    page = place(june(14), guard, missing, "cover/")
    assert "S2 Soldier00 will not have rested for Tue 15 Jun, Guard, 09:00" in page.text
    place(june(14), guard, missing, "cover/", keep=kept.pk)
    assert days_of(approve_repair(month), kept) == [13, 14]


def test_a_second_day_at_a_months_end_repairs_the_next(unit, sparse, place, travel, approve_repair):
    kept, missing = unit.soldiers[:2]
    sparse([(29, unit.guard, kept), (30, unit.guard, missing)])
    july = sparse([(2, unit.guard, kept)], JULY)
    travel("2027-06-30 09:10")
    assert "not have rested for Fri 2 Jul" in place(june(30), unit.guard, missing, "cover/").text
    place(june(30), unit.guard, missing, "cover/", keep=kept.pk)
    assert days_of(approve_repair(july), kept) == []


def test_posts_that_start_at_different_hours_never_give_36_hours_of_rest(
    unit, sparse, place, client_of
):
    early = add_post("Early", starts_at=time(7))
    late = add_post("Late", starts_at=time(19))
    tired, holder = unit.soldiers[:2]
    sparse([(7, late, tired), (10, early, holder)])
    assert reasons(place(june(10), early, holder), tired) == [
        "Only 36 h of rest, where 48 h are owed: Mon 7 Jun, Thu 10 Jun."
    ]
    assert "This breaks the rules" in place(june(10), early, holder, "cover/", call=tired.pk).text
    swap = client_of(holder).post(f"/swaps/new/2027-06-10/{holder.pk}/", {"with": tired.pk})
    assert swap.status_code == 302
    assert not Swap.objects.exists()
    assert short_rests() == []


@pytest.mark.parametrize(("in_june", "in_july", "is_legal"), [(3, 1, False), (1, 3, True)])
def test_each_duty_earns_its_own_rest_whichever_month_is_edited(
    unit, sparse, place, in_june, in_july, is_legal
):
    first, second = unit.soldiers[:2]
    sparse([(30, unit.guard, first)], rest_days=in_june)
    sparse([(2, unit.guard, second)], JULY, rest_days=in_july)
    from_june = reasons(place(june(30), unit.guard, first), second)
    from_july = reasons(place(JULY.replace(day=2), unit.guard, second), first)
    assert (not from_june, not from_july) == (is_legal, is_legal)


def test_a_reason_names_the_duty_in_another_roster_or_from_above(unit, sparse, place):
    gate = add_roster("Night", starts_at=time(18), hours=14, rest_hours=24)
    Post.objects.filter(pk=gate.pk).update(name="Gate")
    holder, eve, same_day, parading = unit.soldiers[:4]
    ImposedDuty.objects.create(person=parading, name="<b>Parade</b>", date=june(11), hours=4)
    sparse([(10, unit.guard, holder)])
    sparse([(9, gate, eve), (10, gate, same_day)])
    page = place(june(10), unit.guard, holder)
    assert reasons(page, eve) == [
        "Only 1 h of rest, where 24 h are owed: Wed 9 Jun, Thu 10 Jun."
        " Also serves: Wed 9 Jun, Gate (Night), 18:00\N{EN DASH}08:00."
    ]
    assert "Also serves: Thu 10 Jun, Gate (Night)" in reasons(page, same_day)[0]
    assert "Also serves: Fri 11 Jun, &lt;b&gt;Parade" in page.text


def test_a_reserve_who_is_called_earns_the_rest_of_the_duty_in_every_roster(
    unit, sparse, place, travel, approve_repair
):
    Post.objects.filter(pk=unit.reserve.pk).update(rest_hours=0)
    gate = add_roster("Night", starts_at=time(18), hours=14, rest_hours=24)
    missing, reserve = unit.soldiers[:2]
    ImposedDuty.objects.create(person=reserve, name="Parade", date=june(13), starts_at=time(8))
    sparse([(10, unit.guard, missing), (10, unit.reserve, reserve)])
    nights = sparse([(11, gate, reserve)])
    travel("2027-06-10 09:10")
    page = place(june(10), unit.guard, missing, "cover/").text
    assert "S2 Soldier01 will not have rested for Fri 11 Jun, Night" in page
    assert "gets only 47 h of rest between this duty and Sun 13 Jun, Parade" in page
    place(june(10), unit.guard, missing, "cover/", call=reserve.pk)
    assert days_of(approve_repair(nights), reserve) == []
    assert short_rests() == []


def test_a_watch_in_the_small_hours_goes_to_who_is_still_on_call(unit, sparse, place, travel):
    watch = add_post("Watch", starts_at=time(2), hours=4)
    missing, last_night, tonight = unit.soldiers[:3]
    month = sparse(
        [(10, watch, missing), (9, unit.reserve, last_night), (10, unit.reserve, tonight)]
    )
    travel("2027-06-10 02:05")
    page = place(june(10), watch, missing, "cover/")
    assert [option.person for option in page.context["on_call"]] == [last_night, tonight]
    place(june(10), watch, missing, "cover/", call=last_night.pk)
    assert days_of(month, last_night) == [9, 10]


def test_the_outgoing_guard_is_whoever_is_there_at_the_handover(unit, sparse, place, travel):
    day = add_post("Day", starts_at=time(7), hours=12)
    night = add_post("Night", starts_at=time(19), hours=12)
    gone_home, leaving, by_day, by_night = unit.soldiers[:4]
    sparse([(9, day, gone_home), (9, night, leaving), (10, day, by_day), (10, night, by_night)])
    travel("2027-06-10 07:10")
    page = place(june(10), day, by_day, "cover/")
    assert [option.person for option in page.context["outgoing"]] == [leaving]
    assert "Keep on for this duty" in page.text
    assert place(june(10), night, by_night, "cover/").context["outgoing"] == []


def test_saying_who_really_served_costs_them_a_duty_that_comes_too_soon(
    unit, sparse, place, travel, approve_repair
):
    rostered, served = unit.soldiers[:2]
    month = sparse([(9, unit.guard, rostered), (11, unit.guard, served)])
    travel("2027-06-10 12:00")
    confirm = f"confirm/?to={served.pk}"
    page = place(june(9), unit.guard, rostered, confirm).text
    assert "Wed 9 Jun, Guard will no longer count in the tally of S2 Soldier00" in page
    assert "S2 Soldier01 will not have rested for Fri 11 Jun" in page
    place(june(9), unit.guard, rostered, confirm, reason="He stood it", waive="on")
    assert days_of(approve_repair(month), served) == [9]


def test_a_duty_under_way_cannot_be_swapped_while_a_later_post_that_day_can(
    unit, sparse, client_of, travel
):
    night = add_post("Night", starts_at=time(19), hours=12)
    on_guard, tonight, free = unit.soldiers[:3]
    sparse([(10, unit.guard, on_guard), (10, night, tonight)])
    travel("2027-06-10 12:00")
    sergeant = client_of(unit.sergeant)
    for holder, taken in ((on_guard, ""), (tonight, "/2027-06-10")):
        other = free if holder == on_guard else on_guard
        sergeant.post(f"/swaps/new/2027-06-10/{holder.pk}/", {"with": f"{other.pk}{taken}"})
    assert not Swap.objects.exists()
    sergeant.post(f"/swaps/new/2027-06-10/{tonight.pk}/", {"with": free.pk})
    assert Assignment.objects.published().get(post=night).person == free


def test_a_queue_offers_its_substitutes_in_its_own_order(unit, sparse, place):
    post = add_roster("Officer", rules={"method": "queue"})
    Roster.objects.filter(posts=unit.guard).update(retired_from=june(1))
    holder, *others = unit.soldiers
    for days_ago, person in enumerate(others):  # The junior served longest ago, but for one.
        day = date(2027, 5, 19 - days_ago)
        LastDuty.objects.create(roster=post.roster, person=person, colour="black", date=day)
    LastDuty.objects.filter(person=others[3]).update(date=date(2027, 4, 1))
    sparse([(2, post, others[-1]), (5, post, others[-2]), (10, post, holder)])
    page = place(june(10), post, holder, "cover/")
    offered = [option.person for option in page.context["substitutes"]]
    assert offered[:3] == [others[3], others[-2], others[-3]]  # The 5th is a red day.
    assert "last duty of this colour: Thu 1 Apr" in page.text


def test_a_brown_day_has_a_queue_of_its_own(unit, sparse, place):
    post = add_roster("Officer", rules={"method": "queue", "colours": "brown"})
    Roster.objects.filter(posts=unit.guard).update(retired_from=june(1))
    holder, *_others, on_friday, on_tuesday = unit.soldiers
    sparse([(1, post, on_tuesday), (4, post, on_friday), (11, post, holder)])
    offered = [each.person for each in place(june(11), post, holder).context["options"]]
    assert (offered[0], offered[-1]) == (on_tuesday, on_friday)
