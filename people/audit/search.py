"""Finds entries in the audit log."""

import re
from datetime import date, datetime, time

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext

from common.text import fold
from people.models import AuditEntry, Person

MOST_WORDS = 6
ACCENTED = {"a": "áàâãä", "e": "éèêë", "i": "íìîï", "o": "óòôõö", "u": "úùûü", "c": "ç", "n": "ñ"}


def search_audit(
    *, q: str = "", area: str = "", since: date | None = None, until: date | None = None
) -> QuerySet[AuditEntry]:
    """Each word must be in the actor's name, the action as it is shown, the subject or the detail.

    Case and accents do not count, and the dates are the unit's.
    """
    entries, zone = AuditEntry.objects.all(), timezone.get_current_timezone()
    if area:
        entries = entries.filter(area=area)
    if since:
        entries = entries.filter(at__gte=datetime.combine(since, time.min, zone))
    if until:
        entries = entries.filter(at__lte=datetime.combine(until, time.max, zone))
    if words := fold(q).split()[:MOST_WORDS]:
        everything = AuditEntry.objects.order_by()
        logged = everything.values_list("action", flat=True).distinct()
        actions = {action: fold(gettext(action)) for action in logged}
        people = Person.objects.filter(pk__in=everything.values("actor")).select_related("rank")
        actors = {person.pk: fold(f"{person.label} {person.full_name}") for person in people}
        for word in words:
            entries = entries.filter(
                Q(action__in=[action for action, text in actions.items() if word in text])
                | Q(actor__in=[actor for actor, text in actors.items() if word in text])
                | Q(subject__regex=_any_spelling(word))
                | Q(detail__regex=_any_spelling(word))
            )
    return entries.prefetch_related("actor__rank")


def _any_spelling(word: str) -> str:
    """A pattern that both databases read alike, whatever their locale."""

    def letter(plain: str) -> str:
        forms = plain + ACCENTED.get(plain, "")
        return f"[{forms}{forms.upper()}]" if plain.isalpha() else re.escape(plain)

    return "".join(map(letter, word))
