"""What the counts from a unit's old tally mean: who starts ahead, and who behind."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from django.db.models import Min, Q

from people.personnel.history import History
from people.unit import clock
from scheduling.models import OpeningBalance, Part, Post
from scheduling.roster.colours import PARTS_IN
from scheduling.roster.members import admits, criteria_by_roster, grouped, qualifications_held
from scheduling.roster.periods import Period
from scheduling.tally.accounts import Account, Counts, FurtherCounts

# An old tally also grows with length of service, which is nobody's debt.
LARGEST_OPENING_LEAD = 5
KINDS = ("black", "red", "on_call", "brown", "purple")


def opening_accounts(roster_id: int | None) -> Iterator[tuple[int, Account]]:
    """An old count is measured against the middle count of those who may serve the same posts."""
    balances = OpeningBalance.objects.filter(Q(roster=roster_id) if roster_id else Q())
    rows = list(balances.select_related("person"))
    if not rows:
        return
    criteria = criteria_by_roster()
    parts = {row: criteria[row.roster_id].named.get(row.person_id, Part.EVERY_DAY) for row in rows}
    for peers in _by_open_posts(rows):
        shares = {kind: _shares(peers, kind, parts) for kind in KINDS}
        for row in peers:
            served = {kind: getattr(row, kind) for kind in KINDS}
            share = {kind: shares[kind].get(row, served[kind]) for kind in KINDS}
            yield row.person_id, _account(served, share)


def _by_open_posts(rows: list[OpeningBalance]) -> list[list[OpeningBalance]]:
    """People are taken as they were when the roster began, so that a promotion moves no share."""
    posts, held, history = list(Post.objects.all()), qualifications_held(), History()
    began = dict(Period().months().order_by().values_list("roster").annotate(Min("first_day")))
    ranks, today = grouped(Post.ranks.through.objects.all(), "post", "rank"), clock.today()
    groups = defaultdict(list)
    for row in rows:
        day = began.get(row.roster_id, today)
        rank_id = history.on(row.person, day).rank_id
        trained = history.qualifications_on(row.person_id, held[row.person_id], day)
        open_to_them = [
            post.pk
            for post in posts
            if post.roster_id == row.roster_id and admits(post, ranks[post.pk], rank_id, trained)
        ]
        groups[row.roster_id, *open_to_them].append(row)
    return list(groups.values())


def _shares(
    peers: list[OpeningBalance], kind: str, parts: dict[OpeningBalance, str]
) -> dict[OpeningBalance, float]:
    """Whoever serves only the other colour is left out: they neither owe nor set the middle."""
    if kind in PARTS_IN:
        peers = [row for row in peers if parts[row] in (*PARTS_IN[kind], Part.NONE)]
    counts = {row: getattr(row, kind) for row in peers}
    middle = median(counts.values()) if counts else 0
    return {row: _within_reach(middle, count) for row, count in counts.items()}


def _within_reach(middle: float, count: float) -> float:
    return min(max(middle, count - LARGEST_OPENING_LEAD), count + LARGEST_OPENING_LEAD)


def _account(served: dict[str, float], share: dict[str, float]) -> Account:
    return Account(
        served=Counts(served["black"], served["red"], served["on_call"]),
        share=Counts(share["black"], share["red"], share["on_call"]),
        further_served=FurtherCounts(served["brown"], served["purple"]),
        further_share=FurtherCounts(share["brown"], share["purple"]),
    )
