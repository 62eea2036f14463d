"""The best roster for the wishes, with its proof."""

from scheduling.solver.check import Checker
from scheduling.solver.loads import Targets, load_targets
from scheduling.solver.params import Clock, OutOfTimeError, Params
from scheduling.solver.problem import Assignment, Load
from scheduling.solver.result import Result, Status, vacancies
from scheduling.solver.rules import Rulebook, cells_by_person
from scheduling.solver.rules.horizon import Horizon
from scheduling.solver.search.encoding import Encoding
from scheduling.solver.search.planning import Planner
from scheduling.solver.search.stages import Stages
from scheduling.solver.stats import measure, objective_of


def optimise(book: Rulebook, params: Params) -> Result:
    """A roster in the result has passed the checker. An infeasible result has no reasons yet."""
    clock = Clock(params)
    targets = load_targets(book)
    horizon = Horizon(book) if book.problem.look_ahead else None
    encoding = Encoding(book, targets, params.seed, horizon)
    planner = Planner(encoding, params, clock)
    try:
        status = Status.OPTIMAL if planner.plan() else Status.INFEASIBLE
    except OutOfTimeError:
        status = Status.TIMEOUT if planner.stages.roster is None else Status.FEASIBLE
    if planner.stages.roster is None:
        return Result(status=status)
    roster = encoding.assignments(planner.stages.roster)
    return _with_roster(book, targets, roster, status, planner)


def has_roster(book: Rulebook, params: Params) -> bool | None:
    """Whether some roster fills every place, or None if time ran out first."""
    clock = Clock(params)
    encoding = Encoding(book, {}, params.seed)
    try:
        return Stages(encoding, encoding.model, params, clock).any_roster()
    except OutOfTimeError:
        return None


def _with_roster(
    book: Rulebook,
    targets: Targets,
    roster: tuple[Assignment, ...],
    status: Status,
    planner: Planner,
) -> Result:
    problem = book.problem
    breaches, gaps = [], []
    for fault in Checker(problem, book).roster(roster):
        if fault.rule in book.breakable:
            breaches.append(fault)
        elif problem.allow_unfilled and vacancies([fault]):
            gaps.append(fault)
        else:
            raise RuntimeError(f"the solver's roster breaks a rule: {fault!r}")
    loads, widened = _loads_in_force(book, targets, roster)
    return Result(
        status=status,
        objective=objective_of(problem, roster),
        bound=planner.stages.bound,
        stats=measure(problem, roster),
        assignments=roster,
        loads=loads,
        widened=widened,
        breaches=tuple(breaches),
        unfilled=vacancies(gaps),
        looked_ahead=planner.looked_ahead if problem.look_ahead else None,
        gives_way_least=planner.stages.gives_way_least or not (widened or breaches or gaps),
    )


def _loads_in_force(
    book: Rulebook, targets: Targets, roster: tuple[Assignment, ...]
) -> tuple[dict[str, Load], tuple[str, ...]]:
    """Everyone's loads, and the people whose derived load had to stretch to fit the roster."""
    cells = cells_by_person(roster)
    loads, widened = {}, []
    for place, person in enumerate(book.problem.people):
        spans = {}
        for kind in book.load_cells:
            if target := targets.get(kind, {}).get(place):
                served = book.count(kind, cells[person.id])
                spans[kind] = (min(target[0], served), max(target[1], served))
                if spans[kind] != target:
                    widened.append(person.id)
            elif stated := person.load.of(kind):
                spans[kind] = book.in_force(person, stated)
        named = {kind: span for kind, span in spans.items() if kind in Load.model_fields}
        loads[person.id] = Load.model_construct(None, **named)
    return loads, tuple(dict.fromkeys(widened))
