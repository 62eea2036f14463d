"""`escala solve FILE`: one problem in, one JSON answer out."""

import argparse
import json
import math
import sys
from contextlib import suppress
from pathlib import Path

from scheduling.solver.params import Engine, Params
from scheduling.solver.problem import Problem
from scheduling.solver.reading import MAX_FILE_BYTES, ProblemError, read_problem
from scheduling.solver.result import Result, Status

NOT_WRITTEN, BAD_INPUT, INTERRUPTED = 1, 2, 130
EXIT_CODES = {Status.OPTIMAL: 0, Status.FEASIBLE: 0, Status.INFEASIBLE: 3, Status.TIMEOUT: 4}
ENGINES: dict[str, Engine] = {"auto": "auto", "cp-sat": "cp_sat"}


def main(argv: list[str]) -> int:
    """`argv` is what follows `escala solve`."""
    args = _parser().parse_args(argv)
    try:
        problem = _read(args.file)
        from scheduling.solver.solve import solve  # bad input is refused before the slow imports

        result = solve(problem, Params(args.time_limit, args.seed, method=ENGINES[args.engine]))
    except ProblemError as error:
        print(f"escala solve: {args.file}: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    left_out = set()
    if not result.widened:
        left_out.add("loads")
    if problem.method != "queue" and not problem.allow_unfilled:
        left_out.add("unfilled")
    if result.gives_way_least:
        left_out.add("gives_way_least")
    answer = result.model_dump(mode="json", exclude_none=True, exclude=left_out)
    try:
        print(json.dumps(answer), flush=True)
    except OSError as error:
        print(f"escala solve: the answer cannot be written: {error.strerror}", file=sys.stderr)
        with suppress(OSError):
            sys.stdout.close()  # or Python tries again on its way out
        return NOT_WRITTEN
    print(_summary(problem, result), file=sys.stderr)
    return EXIT_CODES[result.status]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="escala solve", description="Solve a problem file and print the answer as JSON."
    )
    parser.add_argument("file", metavar="FILE", help="the problem, or - for standard input")
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=Params.time_limit,
        metavar="SECONDS",
        help="stop with the best roster so far (default: %(default)g)",
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="chooses among equally good rosters"
    )
    parser.add_argument(
        "--engine",
        choices=ENGINES,
        default="auto",
        help="cp-sat runs the whole model on CP-SAT alone (default: %(default)s)",
    )
    return parser


def seconds(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise argparse.ArgumentTypeError("must be a number of seconds above 0")
    return value


def _read(name: str) -> Problem:
    if name == "-" and sys.stdin is None:
        raise ProblemError("standard input is closed")
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return read_problem(file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise ProblemError(f"cannot be read: {error.strerror}") from None


def _summary(problem: Problem, result: Result) -> str:
    lines = [f"{result.status} after {result.seconds:.2f} s"]
    if result.widened:
        lines.append(f"Derived loads were widened for {len(result.widened)} of the people.")
    if result.looked_ahead is not None and result.looked_ahead < problem.look_ahead:
        ahead = f"{result.looked_ahead} of the {problem.look_ahead} days ahead"
        lines.append(f"Only {ahead} are known to be coverable.")
    if not result.gives_way_least:
        lines.append("The search was cut short, so a roster that gives way less may exist.")
    if result.unfilled:
        places = sum(vacancy.places for vacancy in result.unfilled)
        lines.append(f"Nobody could take {places} of the places; see 'unfilled'.")
    return "\n".join([*lines, *(reason.message for reason in result.reasons)])
