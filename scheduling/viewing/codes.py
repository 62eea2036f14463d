"""Short codes for the posts that a page shows together."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from scheduling.models import Post


def codes_of(posts: Sequence[Post]) -> dict[int, str]:
    """By post id, and all different: posts that would share a code are numbered."""
    sharing = Counter(post.short_code for post in posts)
    taken, codes = set(sharing), {}
    for post in posts:
        code = post.short_code
        if sharing[code] > 1:
            numbered = (f"{post.short_code}{number}" for number in count(1))
            code = next(each for each in numbered if each not in taken)
            taken.add(code)
        codes[post.pk] = code
    return codes
