"""The one way to run a job: compute in a thread, keep the heartbeat, store the result."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from threading import Event
from typing import Any

from django.conf import settings
from django.db import transaction

from common import operating_system
from people.models import Unit
from scheduling.advice.why_not import services as questions
from scheduling.models import Run
from scheduling.runs import services as runs
from scheduling.solver.advice.questions import Question
from scheduling.solver.advice.scenarios import Plan
from scheduling.solver.params import Params, Progress
from scheduling.solver.problem import Problem
from scheduling.solver.reading import read_problem
from scheduling.worker import results

HEARTBEAT_SECONDS = 0.5
KEPT_IN_THE_VERSION = ("assignments", "loads")  # So the run need not keep them too.

log = logging.getLogger(__name__)

Json = dict[str, Any]


@dataclass(frozen=True)
class Job:
    # Gets the run's options. It runs in a thread of its own, so it must leave the database alone.
    compute: Callable[[Problem, Params, Json], Json]
    # Runs under the unit's lock, and only if the run is still wanted.
    store: Callable[[Run, Json], None] | None = None


def _solve(problem: Problem, params: Params, options: Json) -> Json:
    from scheduling.solver.solve import solve  # The web process never loads OR-Tools.

    return solve(problem, params).model_dump(mode="json")


def _check(problem: Problem, params: Params, options: Json) -> Json:
    from scheduling.solver.advice.remedies import diagnose

    return diagnose(problem, params).model_dump(mode="json")


def _what_if(problem: Problem, params: Params, options: Json) -> Json:
    from scheduling.solver.advice.what_if import compare

    return compare(problem, Plan.model_validate(options["plan"]), params).model_dump(mode="json")


def _why_not(problem: Problem, params: Params, options: Json) -> Json:
    from scheduling.solver.advice.why_not import why_not

    question = Question.model_validate(options["question"])
    return why_not(problem, question, params).model_dump(mode="json")


JOBS: dict[str, Job] = {
    Run.Kind.SOLVE: Job(_solve, results.store_first_roster),
    Run.Kind.REPAIR: Job(_solve, results.store_roster),
    Run.Kind.CHECK: Job(_check),
    Run.Kind.WHAT_IF: Job(_what_if),
    Run.Kind.WHY_NOT: Job(_why_not, questions.keep_only_the_answer),
}


def execute(run_id: int) -> None:
    run = runs.claim(run_id)
    if run is None:
        return
    job = JOBS[run.kind]
    try:
        result = _compute(job, run)
        summary = {key: value for key, value in result.items() if key not in KEPT_IN_THE_VERSION}
        with transaction.atomic():
            Unit.lock()
            if not runs.finish(run, Run.State.DONE, summary):
                return
            if job.store:
                job.store(run, result)
    except Exception:
        log.exception("Run %s failed.", run_id)
        runs.finish(run, Run.State.FAILED, {})


def _compute(job: Job, run: Run) -> Json:
    stop = Event()
    progress: Json = {}

    def report(update: Progress) -> None:
        progress.update(vars(update))

    params = Params(
        time_limit=run.time_limit,
        # Ties fall differently each month, and the same way each time one month is solved.
        seed=run.month.first_day.toordinal(),
        method="cp_sat" if settings.CP_SAT_ONLY else "auto",
        should_stop=stop.is_set,
        on_progress=report,
    )
    with ThreadPoolExecutor(1, initializer=_give_way_to_pages) as pool:
        work = pool.submit(lambda: job.compute(read_problem(run.problem), params, run.options))
        try:
            while wait([work], HEARTBEAT_SECONDS).not_done:
                if not runs.beat(run, dict(progress)):
                    stop.set()
        finally:
            stop.set()
    return work.result()


def _give_way_to_pages() -> None:
    """On Linux this slows the calling thread alone, and not the one that takes database locks."""
    operating_system.lower_priority()
