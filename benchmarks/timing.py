"""Running one solver on one problem in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.units import with_stated_loads
from scheduling.solver.problem import Problem

_ESCALA = "import sys; from roster_site.cli import main; sys.exit(main())"


class Run(NamedTuple):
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

    @property
    def gap(self) -> str:
        return f"{1 - self.objective / self.bound:.2%}" if self.objective and self.bound else ""

    def __str__(self) -> str:
        if self.proven:
            return f"{self.seconds:.2f}"
        return f"{'no answer' if self.objective is None else 'unproven'} at {self.seconds:.0f}"


def escala(problem: Problem, seconds: float = 60) -> Run:
    return _run(["-c", _ESCALA, "solve", "--time-limit", str(seconds)], problem)


def peer(name: str, problem: Problem, seconds: float, ours: Run | None = None) -> Run:
    """Stops the benchmark if the peer proves another optimum than `ours`."""
    run = _run(["-m", "benchmarks.textbook", name, str(seconds)], with_stated_loads(problem))
    if ours and run.proven and ours.proven and run.objective != ours.objective:
        raise SystemExit(f"{name} proves {run.objective}, but Escala proves {ours.objective}")
    return run


def _run(arguments: list[str], problem: Problem) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        file, out, log = (Path(folder, name) for name in ("problem.json", "answer.json", "log"))
        file.write_text(problem.to_json(), encoding="utf-8")
        with out.open("w") as stdout, log.open("w") as stderr:
            started = time.perf_counter()
            process = subprocess.Popen(
                [sys.executable, *arguments, file], stdout=stdout, stderr=stderr
            )
            _, process.returncode, usage = os.wait4(process.pid, 0)
            elapsed = time.perf_counter() - started
        if not out.stat().st_size:
            raise SystemExit(log.read_text())
        answer = json.loads(out.read_text().splitlines()[-1])
    figures = (answer["status"], answer.get("objective"), answer.get("bound"), answer["seconds"])
    granted = answer.get("stats", {}).get("wanted_met_percent")
    return Run(*figures, elapsed, usage.ru_maxrss // 1024, granted)
