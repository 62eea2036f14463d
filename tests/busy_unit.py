"""An invented unit on 10 June 2027, with something to show on every page."""

import random
from datetime import date

from people.models import Absence, Qualification
from preferences.models import Wish
from roster_site.demo import invent_wishes
from scheduling.models import DateDemand, Pin, RedDay, SpecialLoad, Version
from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.duties import Change
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from tests import factories, site_map
from tests.factories import JUNE, fresh, june
from tests.site_map.routes import PRIVATE

TODAY = "2027-06-10 12:00"
JULY, AUGUST = date(2027, 7, 1), date(2027, 8, 1)


def open_with_wishes(unit, first_day, dice):
    month = factories.open_month(unit, first_day)
    wishes = (invent_wishes(month.window, person, dice) for person in unit.soldiers[:-2])
    Wish.objects.bulk_create(wish for own in wishes for wish in own)
    return month


def make_busy(unit):
    """June is published, with a repair waiting; July is in review; August collects wishes.

    The unit must be six times its daily demand. Returns the ids that `site_map` needs.
    """
    dice, soldiers = random.Random(1), unit.soldiers
    shift = len(soldiers) // 6  # Soldiers this far apart serve on neighbouring days.
    soldier, rested, away = soldiers[0], soldiers[3 * shift], soldiers[4 * shift]
    published = factories.publish_rotation(unit, open_with_wishes(unit, JUNE, dice))
    Wish.objects.update_or_create(
        window=published.window, person=soldier, date=june(2), defaults={"kind": "wanted"}
    )

    def duty(person, day):
        return duties_of(fresh(published).current, person=person, date=june(day))[0]

    swaps.enter(
        month=published,
        duty=duty(soldier, 25),
        taker=soldiers[5 * shift],
        returned=duty(soldiers[5 * shift], 24),
        actor=unit.sergeant,
    )
    asked_by = swaps.ask(month=published, duty=duty(soldier, 13), taker=rested, returned=None)
    asked_of = swaps.ask(month=published, duty=duty(rested, 16), taker=soldier, returned=None)

    absence = Absence.objects.create(
        person=away, first_day=june(17), last_day=june(18), note=PRIVATE
    )
    _propose_by_hand(fresh(published), duty(away, 17), soldiers[shift + 1])
    _add_settings(unit, factories.draft_rotation(unit, open_with_wishes(unit, JULY, dice)))
    open_with_wishes(unit, AUGUST, dice)
    records = {
        "soldier": soldier,
        "rested": rested,
        "rank": soldier.rank,
        "guard": unit.guard,
        "absence": absence,
        "asked_by_soldier": asked_by,
        "asked_of_soldier": asked_of,
        "notice": soldier.notices.unacknowledged().first(),
        "pin": Pin.objects.get(),
        "load": SpecialLoad.objects.get(),
        "red_day": RedDay.objects.last(),
        "date_demand": DateDemand.objects.get(),
        "qualification": Qualification.objects.get(),
    }
    for room in site_map.ROOMS:
        if hasattr(room, "furnish"):
            records |= room.furnish(unit)
    return {name: record.pk for name, record in records.items()}


def _propose_by_hand(month, lost, substitute):
    change = Change((lost,), (lost._replace(person_id=substitute.pk),))
    duties = change.apply(duties_of(month.current))
    set_draft(
        month=month, draft=store_version(month=month, duties=duties, kind=Version.Kind.REPAIR)
    )


def _add_settings(unit, july):
    first = duties_of(july.draft)[0]
    Pin.objects.create(
        month=july, person_id=first.person_id, post_id=first.post_id, date=first.date
    )
    SpecialLoad.objects.create(month=july, person=unit.soldiers[1], duties=6)
    RedDay.objects.create(date=date(2027, 9, 7), name="Independência do Brasil")
    DateDemand.objects.create(post=unit.guard, date=date(2027, 9, 7), demand=3)
    Qualification.objects.create(name="Driver")
