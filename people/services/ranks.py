from people.models import Rank
from people.rank_tables import RANK_TABLES


def install_ranks(*, force: str) -> None:
    """Give a unit that has no ranks yet the table of its force."""
    if Rank.objects.exists():
        return
    Rank.objects.bulk_create(
        Rank(code=code, name=name, spellings=spellings, level=level * 10)
        for level, (code, name, spellings) in enumerate(RANK_TABLES[force], start=1)
    )
