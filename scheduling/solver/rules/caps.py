"""Caps on how many days of a kind anyone serves in the period. Other duties use them up."""

from calendar import SATURDAY, SUNDAY
from collections.abc import Iterator

from scheduling.solver.edits import clearing_rules
from scheduling.solver.problem import Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.easing import breaking
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Limit
from scheduling.solver.words import gettext_noop

WEEKEND_CAPS = Declaration(
    code="weekend_caps",
    without=clearing_rules("max_saturdays", "max_sundays", "max_weekend_days"),
    name=gettext_noop("weekend limits"),
    binds_queue=False,
    remedies=(
        breaking(
            "weekend_caps",
            gettext_noop("Exceed the weekend limits, only if there is no other way."),
        ),
    ),
)


def _weekend_cap(rule: Rule, weekdays: list[int], name: str, breach: str) -> Declaration:
    """The cap is the field of `Rules` that is named as the rule is."""

    def cap(grid: Grid) -> Iterator[Limit]:
        most = getattr(grid.problem.rules, rule)
        if most is not None:
            yield Limit(rule, grid.on_weekdays(*weekdays), 0, most)

    return Declaration(
        code=rule,
        common=cap,
        without=clearing_rules(rule),
        name=name,
        breach=breach,
        part_of=WEEKEND_CAPS,
        binds_queue=False,
    )


MAX_SATURDAYS = _weekend_cap(
    Rule.MAX_SATURDAYS,
    [SATURDAY],
    name=gettext_noop("the limit on Saturdays"),
    breach=gettext_noop("More Saturdays than the limit of %(most)s."),
)
MAX_SUNDAYS = _weekend_cap(
    Rule.MAX_SUNDAYS,
    [SUNDAY],
    name=gettext_noop("the limit on Sundays"),
    breach=gettext_noop("More Sundays than the limit of %(most)s."),
)
MAX_WEEKEND_DAYS = _weekend_cap(
    Rule.MAX_WEEKEND_DAYS,
    [SATURDAY, SUNDAY],
    name=gettext_noop("the limit on weekend days"),
    breach=gettext_noop("More weekend days than the limit of %(most)s."),
)

RULES = (WEEKEND_CAPS, MAX_WEEKEND_DAYS, MAX_SUNDAYS, MAX_SATURDAYS)
