import json
import os
import subprocess
import sys
from contextlib import redirect_stdout
from unittest.mock import Mock

import numpy as np
import pytest

from benchmarks.units import realistic_unit
from scheduling.solver.command import main
from scheduling.solver.problem import Person
from tests.solver.builders import days, problem


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *options):
        (file := tmp_path / "month.json").write_text(text)
        code = main([*options, str(file)])
        out, err = capsys.readouterr()
        return code, json.loads(out) if out else None, err

    return run


def test_a_roster_is_printed_as_json(run):
    code, answer, _ = run(problem([Person(id="a", wanted=days(1))], last=1).to_json())

    assert (code, answer["status"], answer["objective"], answer["bound"]) == (0, "optimal", 1, 1)
    assert answer["assignments"] == [{"person": "a", "date": "2027-06-01", "post": "guard"}]
    assert answer["stats"]["wanted_missed"] == 0
    assert "loads" not in answer


def test_the_cp_sat_engine_solves_alone(run, monkeypatch):
    monkeypatch.setattr(
        "scheduling.solver.search.turns.Search.turns", Mock(side_effect=AssertionError)
    )
    month = problem([Person(id="a", wanted=days(1)), "b"], last=2)

    code, answer, _ = run(month.to_json(), "--engine", "cp-sat")

    assert (code, answer["status"], answer["objective"]) == (0, "optimal", 1)


def test_the_places_that_the_queue_leaves_empty_are_listed_and_counted(run):
    month = problem([Person(id="a", absent=days(2))], last=2).model_copy(update={"method": "queue"})

    code, answer, messages = run(month.to_json())

    assert (code, answer["status"]) == (0, "feasible")
    assert answer["unfilled"] == [{"date": "2027-06-02", "post": "guard", "places": 1}]
    assert "Nobody could take 1 of the places" in messages


def test_an_older_processor_gives_the_same_roster(run):
    extensions = np.show_config(mode="dicts")["SIMD Extensions"].get("found")
    if not extensions:
        pytest.skip("this processor has no extensions to switch off")
    month = realistic_unit().to_json()

    older = subprocess.run(
        [sys.executable, "-m", "roster_site", "solve", "-"],
        input=month.encode(),
        env=os.environ | {"NPY_DISABLE_CPU_FEATURES": " ".join(extensions)},
        capture_output=True,
        check=True,
    )

    assert json.loads(older.stdout)["assignments"] == run(month)[1]["assignments"]


def test_widened_loads_are_in_the_answer(run):
    month = problem(["a", Person(id="b", adjacent_duties=days(0))], last=3, rest_days=1)

    _, answer, _ = run(month.to_json())

    assert (answer["widened"], answer["loads"]["b"]) == (["a", "b"], {"duty": [1, 2]})


def test_an_impossible_month_exits_with_3_and_reasons(run):
    code, answer, err = run(problem("a", rest_days=1).to_json())

    assert (code, answer["status"]) == (3, "infeasible")
    assert answer["reasons"][0]["message"] in err


def test_a_timeout_exits_with_4(run):
    code, answer, _ = run(problem("ab").to_json(), "--time-limit", "1e-9")

    assert (code, answer["status"]) == (4, "timeout")


def test_bad_input_exits_with_2_and_one_line(run):
    code, answer, err = run('{"start": "June"}')

    assert (code, answer) == (2, None)
    assert err.endswith('month.json: start: must be a date written as YYYY-MM-DD, not "June"\n')
    assert err.count("\n") == 1


def test_a_missing_file_exits_with_2(tmp_path, capsys):
    assert main([str(tmp_path / "none.json")]) == 2
    assert "none.json: cannot be read" in capsys.readouterr().err


def test_a_closed_standard_input_exits_with_2(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", None)

    assert main(["-"]) == 2
    assert "standard input is closed" in capsys.readouterr().err


def test_a_closed_pipe_exits_with_1_and_one_line(run):
    with redirect_stdout(Mock(write=Mock(side_effect=BrokenPipeError(32, "Broken pipe")))):
        code, _, err = run(problem("ab").to_json())

    assert (code, err) == (1, "escala solve: the answer cannot be written: Broken pipe\n")


def test_ctrl_c_while_waiting_for_input_exits_with_130(monkeypatch):
    monkeypatch.setattr("scheduling.solver.command._read", Mock(side_effect=KeyboardInterrupt))

    assert main(["-"]) == 130


@pytest.mark.parametrize("limit", ["0", "nan", "inf", "soon"])
def test_a_bad_time_limit_is_refused_by_name(limit, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["--time-limit", limit, "month.json"])

    assert "argument --time-limit" in capsys.readouterr().err
