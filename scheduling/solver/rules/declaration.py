"""Everything that there is to say about one rule."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from scheduling.solver.edits import Edit
from scheduling.solver.problem import Person
from scheduling.solver.rules.easing import Easing
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Limit


@dataclass(frozen=True, kw_only=True, eq=False)
class Declaration:
    """Its words are English, marked for the site to translate."""

    # What reasons and violations call it: a `Rule`, or the `origin` of its limits.
    code: str
    # The limits that it puts on everyone, and on one person.
    common: Callable[[Grid], Iterable[Limit]] = lambda grid: ()
    personal: Callable[[Grid, Person], Iterable[Limit]] = lambda grid, person: ()
    # The same problem without the rule, to learn whether it is to blame.
    without: Edit
    # It completes "This count allows for …".
    name: str
    name_in_repair: str = ""
    # What a change that breaks it is told. It may use %(days)s, %(most)s and %(scale)s.
    breach: str = ""
    remedies: tuple[Easing, ...] = ()
    # Rules that are made breakable, dropped and remedied together name one declaration here.
    part_of: "Declaration | None" = None
    # It forbids each of its cells, whatever else the person serves.
    forbids: bool = False
    # Nobody owes work in the cells that it forbids.
    lowers_share: bool = False
    # Whoever edits a roster may break it, by giving a reason.
    waivable: bool = True
    # It is kept wherever it can be, and broken where there is no other way.
    gives_way: bool = False
    # It also holds on the days that a roster must leave coverable after the period.
    looks_ahead: bool = False
    # The queue keeps it too.
    binds_queue: bool = True

    @property
    def family(self) -> "Declaration":
        return self.part_of or self
