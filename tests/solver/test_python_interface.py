import re
import subprocess
import sys
from pathlib import Path

import pytest

from scheduling.solver.params import Params
from scheduling.solver.reading import ProblemError, read_problem
from scheduling.solver.solve import solve
from tests.solver.builders import problem

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def block(language):
    return re.search(f"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def test_the_documented_example_prints_what_the_page_says_and_needs_no_django():
    program = block("python") + "import sys; assert 'django' not in sys.modules"

    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True
    )

    assert done.stdout == block("text")


@pytest.mark.parametrize("given", [{"start": "2027-06-01"}, "{}"])
def test_what_is_no_problem_is_told_how_to_become_one(given):
    with pytest.raises(TypeError, match=r"must be a Problem.*read_problem"):
        solve(given)


@pytest.mark.parametrize(
    ("params", "error", "message"),
    [
        (10, TypeError, "params must be a Params"),
        (Params(time_limit="10"), TypeError, "time_limit must be a number"),
        (Params(time_limit=None), TypeError, "time_limit must be a number"),
        (Params(time_limit=-1), ValueError, "time_limit must be 0 or more"),
        (Params(time_limit=float("nan")), ValueError, "time_limit must be 0 or more"),
        (Params(seed="x"), TypeError, "seed must be a whole number"),
        (Params(should_stop=True), TypeError, "should_stop must be a function"),
    ],
)
def test_a_wrong_parameter_is_refused_by_name(params, error, message):
    with pytest.raises(error, match=message):
        solve(problem("a"), params)


def test_no_params_means_the_defaults():
    assert solve(problem("a"), None).has_roster


@pytest.mark.parametrize(
    ("given", "error"), [(Path("p.json"), TypeError), ("p.json", ProblemError)]
)
def test_the_reader_says_that_it_wants_contents_and_not_a_name(given, error):
    with pytest.raises(error, match="takes the contents"):
        read_problem(given)
