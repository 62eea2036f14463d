"""Nobody approves a favour to themselves while somebody else could."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, Q, QuerySet

from people.models import Person
from scheduling.models import Keeper, Swap
from scheduling.roster.keepers import keepers_of, rosters_kept_by


def other_keepers(roster_id: int, party_ids: Collection[int]) -> QuerySet[Person]:
    return keepers_of(roster_id).filter(is_active=True).exclude(pk__in=party_ids)


def approvers_of(swap: Swap) -> list[Person]:
    """The keepers who are no party to the swap or, if there is none, those who are."""
    roster_id = swap.month.roster_id
    others = other_keepers(roster_id, [person.pk for person in swap.parties])
    return list(others or keepers_of(roster_id))


def may_approve(person: Person, swap: Swap) -> bool:
    return person in approvers_of(swap)


def swaps_to_approve(person: Person) -> QuerySet[Swap]:
    """The accepted swaps of which this person is among the `approvers_of`, in one query."""
    named = Keeper.objects.filter(rosters=OuterRef(OuterRef("month__roster")))
    others = (
        Person.objects.filter(Q(keeper=None) | Q(keeper__in=named))
        .filter(is_sergeant=True, is_active=True)
        .exclude(pk=OuterRef("giver"))
        .exclude(pk=OuterRef("taker"))
    )
    is_own = Q(giver=person) | Q(taker=person)
    kept = Swap.objects.filter(month__roster__in=rosters_kept_by(person))
    return kept.filter(~is_own | ~Exists(others), state=Swap.State.ACCEPTED)
