"""The most days that fit under limits on days, by dynamic programming. Days are bit masks."""

# Pairs of some days and the most that may be served of them.
Spacing = frozenset[tuple[int, int]]

# A limit with more slack than this is left out of a count, which only makes the count generous.
_MOST_SLACK = 7
_COUNTER_BITS = 4
_COUNTER, _OVERFLOW = 0b1111, 0b1000


def most_days(days: int, spacing: Spacing) -> list[int]:
    """Item n is the most of the first n days that the limits let one person serve.

    A state packs a four-bit counter for each limit, set so that one day too many raises its top
    bit. A counter is wiped after the limit's last day, which keeps the states few.
    """
    start, too_many = 0, 0
    counted: dict[int, int] = {}  # By the offset of each counter, its days.
    for number, (mask, slack) in enumerate(_binding(days, spacing)):
        offset = _COUNTER_BITS * number
        counted[offset] = mask
        start |= (_MOST_SLACK - slack) << offset
        too_many |= _OVERFLOW << offset

    served_in = {start: 0}
    most = [0]
    for day in range(days.bit_length()):
        if not days >> day & 1:
            continue
        step = sum(1 << offset for offset, mask in counted.items() if mask >> day & 1)
        live = sum(_COUNTER << offset for offset, mask in counted.items() if mask >> day > 1)
        after: dict[int, int] = {}
        for before, served in served_in.items():
            for state, count in ((before, served), (before + step, served + 1)):
                if not state & too_many and after.get(state & live, -1) < count:
                    after[state & live] = count
        served_in = after
        most.append(max(served_in.values()))
    return most


def _binding(days: int, spacing: Spacing) -> set[tuple[int, int]]:
    binding = set()
    for mask, slack in spacing:
        if slack <= _MOST_SLACK and slack < (mask & days).bit_count():
            binding.add((mask & days, slack))
    return binding
