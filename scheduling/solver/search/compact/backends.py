"""Running a programme on the solvers that come with OR-Tools.

The programme goes to MathOpt as one message. Its Python classes would take longer to build and
to read back than most of these programmes take to solve.
"""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np
from ortools.math_opt import callback_pb2, model_parameters_pb2, model_pb2, result_pb2, solution_pb2
from ortools.math_opt import parameters_pb2 as parameters
from ortools.math_opt.core.python import solver
from ortools.util.python.pybind_solve_interrupter import PySolveInterrupter

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import Floats
from scheduling.solver.search.compact.programme import Backend, Programme

_POLL_SECONDS = 0.05
_LARGEST_COEFFICIENT = 1_000_000
_LONGEST_SECONDS = 1e6
# So many of HiGHS's nodes count as one of CP-SAT's deterministic seconds.
_NODES_PER_EFFORT = 50
_INFEASIBLE = (
    result_pb2.TERMINATION_REASON_INFEASIBLE,
    result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED,
)


class Solution(NamedTuple):
    """`bound` is -inf if the programme has no solution, and inf if nothing is known."""

    bound: float
    values: Floats | None = None
    duals: Floats | None = None

    def times(self, unit: float) -> "Solution":
        duals = None if self.duals is None else self.duals * unit
        return Solution(self.bound * unit, self.values, duals)


def solve_linear(programme: Programme, clock: Clock) -> Solution:
    """A vertex of the linear relaxation, with its duals."""
    unit = _unit_for_highs(programme)
    message, settings = _message(programme, unit, integer=False), _highs_settings()
    # There is little to remove, and putting it back doubles the time.
    settings.highs.string_options["presolve"] = "off"
    # The dual simplex method mostly needs fewer, and is then the quicker. Otherwise it crawls.
    settings.iteration_limit = 1000 + len(programme.row_least)
    solution = _solve(message, parameters.SOLVER_TYPE_HIGHS, settings, clock)
    if solution.bound == math.inf:
        settings.ClearField("iteration_limit")
        settings.highs.string_options["solver"] = "ipm"
        solution = _solve(message, parameters.SOLVER_TYPE_HIGHS, settings, clock)
    return solution.times(unit)


def solve_integer(
    programme: Programme, backend: Backend, effort: float, seed: int, clock: Clock
) -> Solution:
    """`effort` is counted in work, not in seconds, so that the answer repeats."""
    unit = 1.0
    if backend == "highs":
        unit = _unit_for_highs(programme)
        solver_type, settings = parameters.SOLVER_TYPE_HIGHS, _highs_settings()
        settings.node_limit = min(math.ceil(effort * _NODES_PER_EFFORT), 2**31 - 1)
    else:
        solver_type, settings = parameters.SOLVER_TYPE_CP_SAT, _cp_sat_settings(effort)
    settings.random_seed = seed % (2**31 - 1)
    settings.relative_gap_tolerance = 0
    settings.absolute_gap_tolerance = 0.9 / unit
    return _solve(_message(programme, unit, integer=True), solver_type, settings, clock).times(unit)


def _unit_for_highs(programme: Programme) -> float:
    """A power of two that brings the objective into the range that its tolerances are made for."""
    _, exponent = math.frexp(np.abs(programme.objective).max(initial=0) / _LARGEST_COEFFICIENT)
    return math.ldexp(1, max(0, exponent))


def _highs_settings() -> Any:
    settings = parameters.SolveParametersProto()
    settings.highs.int_options["threads"] = 1
    return settings


def _cp_sat_settings(effort: float) -> Any:
    # Racing workers would return a different roster from run to run.
    settings = parameters.SolveParametersProto(threads=1)
    settings.cp_sat.max_deterministic_time = effort
    # The linear relaxation is what solves these models, so it gets every row and all the time.
    settings.cp_sat.linearization_level = 2
    settings.cp_sat.add_lp_constraints_lazily = False
    settings.cp_sat.cut_level = 0
    settings.cp_sat.cp_model_probing_level = 0
    settings.cp_sat.symmetry_level = 0
    settings.cp_sat.max_presolve_iterations = 1
    # CP-SAT's own handler aborts the process on Ctrl-C when it runs in a thread.
    settings.cp_sat.catch_sigint_signal = False
    return settings


def _message(programme: Programme, unit: float, integer: bool) -> Any:
    message, count = model_pb2.ModelProto(), len(programme.upper)
    message.variables.ids.extend(range(count))
    message.variables.lower_bounds.extend([0] * count)
    message.variables.upper_bounds.extend(programme.upper.tolist())
    message.variables.integers.extend([integer] * count)

    earning = np.flatnonzero(programme.objective)
    message.objective.maximize = True
    message.objective.linear_coefficients.ids.extend(earning.tolist())
    message.objective.linear_coefficients.values.extend(
        (programme.objective[earning] / unit).tolist()
    )

    message.linear_constraints.ids.extend(range(len(programme.row_least)))
    message.linear_constraints.lower_bounds.extend(programme.row_least.tolist())
    message.linear_constraints.upper_bounds.extend(programme.row_most.tolist())
    rows, variables, coefficients = programme.matrix()
    message.linear_constraint_matrix.row_ids.extend(rows.tolist())
    message.linear_constraint_matrix.column_ids.extend(variables.tolist())
    message.linear_constraint_matrix.coefficients.extend(coefficients.tolist())
    return message


def _solve(message: Any, solver_type: Any, settings: Any, clock: Clock) -> Solution:
    clock.check()
    settings.time_limit.FromTimedelta(timedelta(seconds=min(clock.left, _LONGEST_SECONDS)))
    interrupter, pool = PySolveInterrupter(), ThreadPoolExecutor(1)
    running = pool.submit(
        solver.solve,
        message,
        solver_type,
        parameters.SolverInitializerProto(),
        settings,
        model_parameters_pb2.ModelSolveParametersProto(),
        None,
        callback_pb2.CallbackRegistrationProto(),
        None,
        interrupter,
    )
    try:
        while wait([running], _POLL_SECONDS).not_done:
            if clock.is_over():
                break
    finally:
        interrupter.interrupt()
        # HiGHS cannot be interrupted. It is left to reach its limit of work or time.
        pool.shutdown(wait=solver_type == parameters.SOLVER_TYPE_CP_SAT)
    if not wait([running], _POLL_SECONDS).done:
        return Solution(math.inf)
    return _read(running.result())


def _read(result: Any) -> Solution:
    if result.termination.reason in _INFEASIBLE:
        return Solution(-math.inf)
    if not result.solutions:
        return Solution(math.inf)
    best = result.solutions[0]
    if best.primal_solution.feasibility_status != solution_pb2.SOLUTION_STATUS_FEASIBLE:
        return Solution(math.inf)
    return Solution(
        result.termination.objective_bounds.dual_bound,
        np.array(best.primal_solution.variable_values.values),
        np.array(best.dual_solution.dual_values.values) if best.HasField("dual_solution") else None,
    )
