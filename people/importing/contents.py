"""What a column seems to hold, going by its cells."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from common.text import fold
from people.importing.spans import Span, spans_in

ENOUGH = 40  # Cells to judge a column by.
YES = re.compile("x|s|sim|si|y|yes|1|ok|true|verdadeiro|[✓✔☑]")
NO = re.compile("n|nao|no|0|false|falso")


def mostly(values: Sequence[str], test: Callable[[str], object]) -> bool:
    sample = values[:ENOUGH]
    return 2 * sum(bool(test(value)) for value in sample) > len(sample)


def _spans(text: str) -> list[Span]:
    return next(iter(spans_in(text).values()), [])


def is_dated(text: str) -> bool:
    """A plain number may be a day or a serial date, but it does not look like one."""
    return not text.isdecimal() and any(span.first.month for span in _spans(text))


def are_dates(values: Sequence[str]) -> bool:
    return mostly(values, is_dated)


def are_days(values: Sequence[str]) -> bool:
    """Dates, or days of a month."""
    return any(map(_spans, values[:ENOUGH]))


def have_periods(values: Sequence[str]) -> bool:
    return any(span.first != span.last for value in values for span in _spans(value))


def are_counts(values: Sequence[str]) -> bool:
    return mostly(values, re.compile(r"-?\d{1,4}([.,]\d+)?").fullmatch)


def are_ticks(values: Sequence[str]) -> bool:
    return all(YES.fullmatch(fold(value)) or NO.fullmatch(fold(value)) for value in values)


def are_names(values: Sequence[str]) -> bool:
    is_varied = 3 * len(set(values)) > 2 * len(values)
    return is_varied and mostly(values, re.compile(r"[^\W\d_]([^\W\d_]|[ .,'-]){2,}").fullmatch)


def are_service_numbers(values: Sequence[str]) -> bool:
    """Not a CPF or a phone number, which have more digits or other signs, and not a year."""

    def fits(value: str) -> bool:
        digits = re.sub(r"\D", "", value)
        is_shaped = re.fullmatch(r"[A-Z]{0,3}-?\d[\d./-]+[\dXx]", value)
        is_other = re.fullmatch(r"\d{4,5}-\d{3,4}|(19|20)\d\d", value) or is_dated(value)
        return bool(is_shaped) and 4 <= len(digits) <= 10 and not is_other

    return 10 * len(set(values)) >= 9 * len(values) and mostly(values, fits)


def row_numbers(values: Sequence[str]) -> list[int]:
    """The numbers, if they are 1, 2, 3 and so on, in any order and with few gaps. Else none."""
    found = [re.fullmatch(r"(\d{1,4})[.º°)]?", value) for value in values if value[0].isdigit()]
    numbers = [int(each[1]) for each in found if each]
    if not numbers or len(numbers) < len(found):
        return []
    return numbers if min(numbers) <= 2 and max(numbers) <= 2 * len(numbers) + 1 else []


def are_in_order(numbers: Sequence[int]) -> bool:
    """They rise, but may start again for each group."""
    has_groups = numbers.count(1) > 1
    return all(two > one or (two == 1 and has_groups) for one, two in pairwise(numbers))


def count_rows(values: Sequence[str]) -> bool:
    """Whether they merely number the rows, which may have been sorted since."""
    numbers = row_numbers(values)
    are_shuffled = len(numbers) > 3 and len(set(numbers)) == len(numbers)
    return bool(numbers) and (are_shuffled or are_in_order(numbers))
