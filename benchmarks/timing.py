"""Running one solver on one problem in a process of its own."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.units import with_stated_loads
from scheduling.solver.problem import Problem


class Timing(NamedTuple):
    status: str
    objective: int | None
    bound: int | None
    seconds: float  # building the model and solving it
    process_seconds: float
    peak_megabytes: int
    wanted_granted: float | None  # per cent

    @property
    def proven(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def __str__(self) -> str:
        if self.proven:
            return f"{self.seconds:.2f}"
        if self.objective is None:
            return f"no answer at {self.seconds:.0f}"
        if not self.bound:
            return f"unproven at {self.seconds:.0f}"
        return f"{1 - self.objective / self.bound:.2%} from the bound at {self.seconds:.0f}"


def escala(problem: Problem, seconds: float = 60) -> Timing:
    return _run(["roster_site", "solve", "--time-limit", str(seconds)], problem)


def peer(name: str, problem: Problem, seconds: float, ours: Timing) -> Timing:
    """Stops the benchmark if the peer proves another optimum than `ours`."""
    theirs = _run(["benchmarks.textbook", name, str(seconds)], with_stated_loads(problem))
    if theirs.proven and ours.proven and theirs.objective != ours.objective:
        raise SystemExit(f"{name} proves {theirs.objective}, but Escala proves {ours.objective}")
    return theirs


def _run(module_and_arguments: list[str], problem: Problem) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "problem.json")
        file.write_text(problem.to_json(), encoding="utf-8")
        command = [sys.executable, "-m", "benchmarks.measured", *module_and_arguments, file]
        started = time.perf_counter()
        process = subprocess.run(command, capture_output=True, text=True, check=False)
        elapsed = time.perf_counter() - started
    if not process.stdout:
        raise SystemExit(process.stderr)
    answer = json.loads(process.stdout.splitlines()[-1])
    return Timing(
        status=answer["status"],
        objective=answer.get("objective"),
        bound=answer.get("bound"),
        seconds=answer["seconds"],
        process_seconds=elapsed,
        peak_megabytes=int(process.stderr.splitlines()[-1]) // 1024,
        wanted_granted=answer.get("stats", {}).get("wanted_met_percent"),
    )
