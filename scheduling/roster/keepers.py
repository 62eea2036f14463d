"""Which sergeant answers for which roster."""

from django.db.models import Exists, Q, QuerySet

from people.models import Person
from scheduling.models import Keeper, Roster
from scheduling.roster.members import members_of


def rosters_kept_by(person: Person) -> QuerySet[Roster]:
    """Those whose drafts, changes and swaps this person approves."""
    if not person.is_sergeant:
        return Roster.objects.none()
    named = Roster.objects.filter(named_keepers__person=person)
    return Roster.objects.filter(~Exists(Keeper.objects.filter(person=person)) | Q(pk__in=named))


def rosters_overseen_by(person: Person) -> QuerySet[Roster]:
    """Those whose drafts and wishes this person may read: an admin oversees them all."""
    return Roster.objects.all() if person.is_admin else rosters_kept_by(person)


def keeps(person: Person, roster_id: int) -> bool:
    return rosters_kept_by(person).filter(pk=roster_id).exists()


def oversees(person: Person, roster_id: int) -> bool:
    return person.is_admin or keeps(person, roster_id)


def keepers_of(roster_id: int) -> QuerySet[Person]:
    named = Keeper.objects.filter(rosters=roster_id)
    return Person.objects.filter(Q(keeper=None) | Q(keeper__in=named), is_sergeant=True)


def people_overseen_by(person: Person) -> QuerySet[Person]:
    """Those whose wishes and reasons for absence this person may read."""
    if not person.is_staff:
        return Person.objects.none()
    if person.is_admin or not Keeper.objects.filter(person=person).exists():
        return Person.objects.all()
    members = members_of(*rosters_kept_by(person))
    return Person.objects.filter(pk__in=[member.pk for member in members])
