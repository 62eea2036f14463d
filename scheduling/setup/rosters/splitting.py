"""Moving posts to a roster of their own, from a coming month."""

from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person, Unit
from scheduling.models import LastDuty, Month, MonthDemand, OpeningBalance, Pin, Post, Roster, Rules
from scheduling.publishing.refreshing import refresh_months
from scheduling.roster.members import admits, grouped, members_of, qualifications_held
from scheduling.roster.periods import Period
from scheduling.roster.rules import setting_fields
from scheduling.setup.posts.services import require_room_for
from scheduling.setup.rosters.founding import place_among_the_others
from scheduling.setup.rosters.joining import join_months
from scheduling.tally.accounts import NOTHING, Counts
from scheduling.tally.last_served import last_served
from scheduling.tally.queries import accounts


@transaction.atomic
def split_off(
    *,
    source: Roster,
    posts: list[Post],
    first_month: date,
    name: str,
    first_name: str | None,
    actor: Person,
) -> Roster:
    """The old posts close on `first_month`, and keep their past. Their copies start on that day.

    The new roster has the source's rules, keepers and members, less the ranks that none of its
    posts takes. Places in the queue, and leads in the tally, come along.
    """
    Unit.lock()
    require_room_for(posts=len(posts))
    roster = Roster(
        rules=Rules.objects.create(**_settings(source.standing_rules())),
        first_month=first_month,
        retired_from=source.retired_from,
        sections=source.sections,
        only_named=source.only_named,
    )
    place_among_the_others(roster, name=name, first_name=first_name)
    roster.save()
    _copy_members(source, roster, posts)
    copies = {post.pk: _move_post(post, roster, first_month) for post in posts}
    _carry_queue(source, roster, first_month)
    _carry_tally(source, roster, first_month)
    for month in join_months():
        _carry_month_settings(source, month, copies)
    refresh_months()
    audit(
        actor=actor,
        area=Area.RULES,
        action=gettext_noop("Split off"),
        subject=roster,
        detail=f"{', '.join(map(str, posts))}; {first_month}",
    )
    return roster


def _copy_members(source: Roster, roster: Roster, posts: list[Post]) -> None:
    ranks = set(source.ranks.all())
    of_each_post = [set(post.ranks.all()) for post in posts]
    if all(of_each_post):
        able = set().union(*of_each_post)
        ranks = (ranks & able) or ranks or able
    roster.ranks.set(ranks)
    roster.qualifications.set(source.qualifications.all())
    roster.named_keepers.set(source.named_keepers.all())
    for named in source.memberships.all():
        roster.memberships.create(person_id=named.person_id, part=named.part)


def _move_post(post: Post, roster: Roster, first_month: date) -> Post:
    copy = Post.objects.get(pk=post.pk)
    copy.pk, copy.roster = None, roster
    copy.save()
    copy.ranks.set(post.ranks.all())
    for hours in post.earlier_hours.filter(until__gt=first_month):
        hours.pk, hours.post = None, copy
        hours.save()
    post.dates.filter(date__gte=first_month).update(post=copy)
    post.retired_from = first_month
    post.save(update_fields=["retired_from"])
    return copy


def _carry_month_settings(source: Roster, month: Month, copies: dict[int, Post]) -> None:
    """What an open month had of its own for these posts: its rules, demand and pins."""
    old = source.months.filter(window=month.window).first()
    if old is None:
        return
    Rules.objects.filter(month=month).update(**_settings(old.rules))
    for post_id, copy in copies.items():
        for table in (MonthDemand, Pin):
            table.objects.filter(month=old, post=post_id).update(month=month, post=copy)


def _settings(rules: Rules) -> dict[str, object]:
    return {field.name: getattr(rules, field.name) for field in setting_fields()}


def _carry_queue(source: Roster, roster: Roster, first_month: date) -> None:
    served = last_served(source.pk, before=first_month)
    LastDuty.objects.bulk_create(
        LastDuty(roster=roster, person=member, colour=colour, date=day)
        for member in members_of(roster)
        for colour, day in served[member.pk].items()
    )


def _carry_tally(source: Roster, roster: Roster, first_month: date) -> None:
    """Whoever moves altogether brings their lead or debt. The others settle theirs in the source.

    Opening counts are measured against each other, so the one furthest behind starts from 0.
    """
    members = members_of(roster)
    staying = _able_to_serve(members, list(source.posts.in_use_from(first_month)))
    period = Period(None, first_month - timedelta(1), source.pk)
    leads = {}
    for person_id, account in accounts(period, [member.pk for member in members]).items():
        leads[person_id] = NOTHING if person_id in staying else account.ahead
    if not leads:
        return
    least = Counts(*map(min, zip(*leads.values(), strict=True)))
    counts = {pk: Counts(*map(round, lead.minus(least))) for pk, lead in leads.items()}
    if any(map(any, counts.values())):
        OpeningBalance.objects.bulk_create(
            OpeningBalance(roster=roster, person_id=pk, **own._asdict())
            for pk, own in counts.items()
        )


def _able_to_serve(people: list[Person], posts: list[Post]) -> set[int]:
    ranks, held = grouped(Post.ranks.through.objects.all(), "post", "rank"), qualifications_held()
    return {
        person.pk
        for person in people
        if any(admits(post, ranks[post.pk], person.rank_id, held[person.pk]) for post in posts)
    }
