from datetime import date

from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from preferences.models import Window, Wish
from preferences.selectors import marks_of, wanted_day_too_near


@transaction.atomic
def set_wish(
    *,
    window: Window,
    person: Person,
    day: date,
    kind: Wish.Kind | None,
    actor: Person,
    for_on_call: bool = False,
) -> dict[date, str]:
    """Mark a day, or clear it with no `kind`, and return the person's marks as they now are."""
    window = _held_for(person, window)
    on_behalf = actor != person
    if not window.accepts(on_behalf=on_behalf):
        raise ValidationError(_("Wishes for this month are closed. This one was not saved."))
    if not window.first_day <= day <= window.last_day:
        raise ValidationError(_("That day is not in this month."))
    if for_on_call and not window.separate_on_call:
        raise ValidationError(_("This month has no separate on-call wishes."))

    marks = marks_of(window, person, for_on_call=for_on_call)
    if marks.get(day) == kind:
        return marks
    key = {"window": window, "person": person, "date": day, "for_on_call": for_on_call}
    if kind:
        _check_limits(window, marks, day, kind)
    if marks.pop(day, None):
        Wish.objects.filter(**key).delete()
    if kind:
        Wish.objects.create(**key, kind=kind)
        marks[day] = kind
    if on_behalf:
        action = gettext_noop("Entered a wish for")
        audit(actor=actor, area=Area.ROSTERS, action=action, subject=person, detail=str(day))
    return marks


def _held_for(person: Person, window: Window) -> Window:
    """The window as it now is. Until the transaction ends it cannot close, and this person's other
    taps wait. Other people's need not, except on SQLite, where a transaction holds the only lock.
    """
    if connection.vendor == "sqlite":
        return Window.objects.get(pk=window.pk)
    shared = f"SELECT * FROM {Window._meta.db_table} WHERE id = %s FOR SHARE"
    window = Window.objects.raw(shared, [window.pk])[0]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [window.pk, person.pk])
    return window


def _check_limits(window: Window, marks: dict[date, str], day: date, kind: Wish.Kind) -> None:
    wanted, limit = kind == Wish.Kind.WANTED, window.limit(kind)
    if list(marks.values()).count(kind) >= limit:
        full = (
            _("The limit of wanted days is %(limit)s. Clear one first.")
            if wanted
            else _("The limit of avoided days is %(limit)s. Clear one first.")
        )
        raise ValidationError(full % {"limit": limit})
    if wanted and (near := wanted_day_too_near(window, marks, day)):
        raise ValidationError(
            _("Wanted days must be at least %(gap)s days apart, and %(day)s is already wanted.")
            % {"gap": window.wanted_gap, "day": date_format(near, "MONTH_DAY_FORMAT")}
        )
