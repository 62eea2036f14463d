"""All the declarations."""

from scheduling.solver.rules import (
    arrangements,
    availability,
    caps,
    colours,
    elsewhere,
    rest,
    weekends,
)
from scheduling.solver.rules.declaration import Declaration

# Plainest first: where two rules explain a thing equally well, the earlier one is named.
RULES: tuple[Declaration, ...] = (
    *availability.RULES,
    *rest.RULES,
    *weekends.RULES,
    *elsewhere.RULES,
    *caps.RULES,
    *colours.RULES,
    *arrangements.RULES,
)


def declarations() -> tuple[Declaration, ...]:
    return RULES


def declared(code: str) -> Declaration:
    """The declaration behind the `rule` of a violation, or one of the `rules` of a reason."""
    for declaration in RULES:
        if declaration.code == code:
            return declaration
    raise KeyError(code)
