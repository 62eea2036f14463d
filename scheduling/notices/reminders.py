"""Reminders of the deadline for wishes, and of tomorrow's duty."""

from datetime import date, time, timedelta
from typing import Any

from django.utils import timezone

from people.unit import clock
from preferences.models import Window
from preferences.selectors import silent_soldiers
from scheduling.models import Assignment, ImposedDuty, Month, Notice
from scheduling.notices.services import duty_facts, notify, notify_all
from scheduling.roster.crew import crews_of
from scheduling.roster.fitness import Fitness
from scheduling.roster.members import members_of
from scheduling.roster.stored import duties_by_month, months_on

DEADLINE_WARNING = timedelta(days=2)
REMINDER_TIME = time(8)

FactsByPerson = dict[int, dict[str, Any]]


def warn_of_deadlines() -> None:
    now = timezone.now()
    soon = (now, now + DEADLINE_WARNING)
    for window in Window.objects.filter(is_open=True, deadline__range=soon):
        months = list(window.months.order_by("id"))
        by_wishes = members_of(*(month.roster for month in months if not month.rules.is_queue))
        silent = silent_soldiers(window).filter(pk__in=[person.pk for person in by_wishes])
        key = f"{months[0].pk}:{window.deadline.timestamp():.0f}"
        notify_all(people=silent, month=months[0], kind=Notice.Kind.DEADLINE_NEAR, key=key)


def remind_of_duties() -> None:
    """A reminder that has become untrue is taken back, and a true one sent in its place."""
    now = clock.now()
    if now.time() < REMINDER_TIME:
        return
    tomorrow = now.date() + timedelta(1)
    kind, key = Notice.Kind.DUTY_TOMORROW, str(tomorrow)
    due = [*_rostered_on(tomorrow), *_imposed_on(tomorrow)]
    for notice in Notice.objects.filter(kind=kind, key=key):
        if not any(facts.get(notice.person_id) == notice.facts for _month, facts in due):
            notice.delete()
    for month, facts in due:
        notify(month=month, kind=kind, key=key, facts_by_person=facts)


def duty_is_gone(reminder: Notice) -> bool:
    """For mail, which may leave before the reminder is taken back."""
    own = {"person": reminder.person_id, "date": reminder.key}
    if "imposed" in reminder.facts:
        return not ImposedDuty.objects.filter(**own).exists()
    [(_day, post_id)] = reminder.facts["duties"]
    return not Assignment.objects.published().filter(post=post_id, **own).exists()


def _rostered_on(day: date) -> list[tuple[Month, FactsByPerson]]:
    months = list(months_on(day).exclude(current=None))
    duties = duties_by_month(months, date=day)
    people = {duty.person_id for own in duties.values() for duty in own}
    due = []
    for crew in crews_of(months, only=people):
        standing = filter(Fitness(crew).can_serve, duties[crew.month.pk])
        facts = {duty.person_id: {"duties": duty_facts([duty])} for duty in standing}
        due.append((crew.month, facts))
    return due


def _imposed_on(day: date) -> list[tuple[Month, FactsByPerson]]:
    """They have no month, and a notice needs one: the nearest will do."""
    facts = {}
    for duty in ImposedDuty.objects.filter(date=day):
        facts[duty.person_id] = {"imposed": duty.name, "hours": str(duty.timing)}
    month = Month.objects.filter(first_day__lte=day).last() or Month.objects.first()
    return [(month, facts)] if month else []
