import json
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling.solver.reading import MAX_FILE_BYTES, ProblemError, read_problem
from tests.solver.random_problems import examples, small_problem

FILE = {
    "format": 1,
    "start": "2027-06-01",
    "end": "2027-06-30",
    "rules": {"rest_days": 3, "consecutive_weekends": False, "max_weekend_days": 2},
    "method": "queue",
    "posts": [
        {
            "id": "guard",
            "kind": "duty",
            "demand": 1,
            "demand_on": {"2027-06-11": 2},
            "starts_at": "18:00",
            "hours": 13.5,
            "rest_hours": 24,
            "hours_on": {"2027-06-02": {"starts_at": "00:00", "rest_hours": 0}},
        }
    ],
    "people": [
        {
            "id": "João",
            "weight": 10,
            "load": {"duty": [6, 6]},
            "posts": ["guard"],
            "wanted": ["2027-06-04", {"date": "2027-06-15", "post": "guard"}],
            "absent": ["2027-06-30", "2027-07-01"],
            "pinned": [{"date": "2027-06-09", "post": "guard"}],
            "adjacent_duties": ["2027-05-30"],
            "barred": ["2027-07-02", {"date": "2027-06-03", "post": "guard"}],
            "other_duties": [{"start": "2027-06-03T18:00", "hours": 14, "rest_hours": 24}],
            "last_served": {"red": "2027-05-30"},
            "balance": {"duty": 0.5},
        },
        {"id": "Ana"},
    ],
    "repair": {
        "from": "2027-06-10",
        "extra_load": 1,
        "begun": ["guard"],
        "published": [{"person": "Ana", "date": "2027-06-09", "post": "guard"}],
    },
}


def changed(path, value):
    fields = node = json.loads(json.dumps(FILE))
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        node = node[step]
    node[last] = value
    return json.dumps(fields)


def paths(node, prefix=""):
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield f"{prefix}{key}"
            yield from paths(child, f"{prefix}{key}.")


def refusal(data):
    with pytest.raises(ProblemError) as caught:
        read_problem(data)
    return str(caught.value)


def test_a_problem_is_written_back_as_it_was_read():
    assert json.loads(read_problem(json.dumps(FILE)).to_json()) == FILE


@pytest.mark.parametrize("seed", range(10))
def test_any_problem_survives_its_own_file(seed):
    problem = small_problem(seed)

    assert read_problem(problem.to_json()) == problem


@pytest.mark.parametrize("text", ["2027-06-03 18:00", "2027-06-03T18:00:00"])
def test_the_start_of_a_duty_may_be_written_as_programs_print_it(text):
    problem = read_problem(changed("people.0.other_duties.0.start", text))

    assert problem == read_problem(json.dumps(FILE))


def test_a_whole_number_may_be_written_with_a_point():
    with_points = json.dumps(json.loads(json.dumps(FILE), parse_int=float))

    assert '"format": 1.0' in with_points
    assert read_problem(with_points).to_json() == read_problem(json.dumps(FILE)).to_json()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_the_encodings_that_editors_save_are_read(encoding):
    data = json.dumps(FILE, ensure_ascii=False).encode(encoding)

    assert read_problem(data).people[0].id == "João"


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", 2, "format: must be 1"),
        ("format", True, "format: must be 1, not true"),
        ("format", "1", 'format: must be 1, not "1"'),
        ("method", "queue ", "method: must be 'wishes' or 'queue', not \"queue \""),
        ("posts.0.hours", None, "posts[0].hours: must be a valid number, not null"),
        ("posts.0.demand", 1.5, "posts[0].demand: must be a valid integer, not 1.5"),
        ("rules.rest", 3, "rules.rest: unknown key"),
        ("rules", {}, "rules.rest_days: is required"),
        ("rules.rest_days", "3", "rules.rest_days: must be a valid integer"),
        ("rules.rest_days", True, "rules.rest_days: must be a valid integer"),
        ("rules.breakable", ["rest"], "rules.breakable[0]: must be 'weekends_apart' or"),
        ("start", "2027-02-30", "start: day is out of range"),
        ("start", 20270601, "start: must be a date written as YYYY-MM-DD"),
        ("start", "0001-01-01", "start: the year must be"),
        ("end", "2027-05-31", "end: 2027-05-31 is before the start"),
        ("end", "2029-05-31", "end: the period has 731 days; the limit is 366"),
        ("posts.0.demand", -1, "posts[0].demand: must be greater than or equal to 0"),
        ("posts.0.demand_on", {"2027-07-01": 1}, "posts[0].demand_on: 2027-07-01 is outside"),
        ("posts.0.demand_on", {"soon": 1}, "posts[0].demand_on.soon: must be a date"),
        ("people", {}, "people: must be a list"),
        ("people.1", "Ana", "people[1]: must be an object"),
        ("people.1.id", "João", "people[1].id: 'João' is used twice"),
        ("people.1.id", "\ud800", "people[1].id: must be a valid string"),
        ("people.0.weight", 10**9, "people[0].weight: must be less than or equal to 100000"),
        ("people.0.load.duty", [3, 2], "people[0].load.duty: least (3) is above most (2)"),
        ("people.0.posts", ["gate"], "people[0].posts: there is no post 'gate'"),
        ("people.0.wanted", ["2027-07-04"], "people[0].wanted: 2027-07-04 is outside"),
        ("people.0.pinned.0.post", "gate", "people[0].pinned: there is no post 'gate'"),
        ("people.0.adjacent_duties", ["2027-06-02"], "people[0].adjacent_duties: 2027-06-02 is in"),
        ("people.0.balance.duty", float("nan"), "people[0].balance.duty: must be a finite"),
        ("method", "lottery", "method: must be 'wishes' or 'queue'"),
        ("posts.0.starts_at", "24:00", "posts[0].starts_at: must be a time written as HH:MM"),
        ("posts.0.hours", 25, "posts[0].hours: must be less than or equal to 24"),
        ("posts.0.hours", True, "posts[0].hours: must be a valid number"),
        ("posts.0.rest_hours", -1, "posts[0].rest_hours: must be greater than or equal to 0"),
        ("posts.0.hours_on", {"2027-07-01": {}}, "posts[0].hours_on: 2027-07-01 is outside"),
        ("people.0.barred.1.post", "gate", "people[0].barred: there is no post 'gate'"),
        ("people.0.other_duties.0.start", "2027-06-03", "people[0].other_duties[0].start: must be"),
        ("people.0.other_duties.0.start", "2027-06-03T18:00Z", "people[0].other_duties[0].start"),
        ("people.0.other_duties.0.draft", True, "people[0].other_duties[0]: a draft needs a"),
        ("repair.begun", ["gate"], "repair.begun: there is no post 'gate'"),
        ("repair.from", "2027-08-01", "repair.from: 2027-08-01 is outside"),
        ("repair.from_", "2027-06-10", "repair.from_: unknown key"),
        ("repair.published.0.person", "Rui", "repair.published: there is no person 'Rui'"),
    ],
)
def test_a_bad_field_is_refused_by_name(path, value, message):
    assert refusal(changed(path, value)).startswith(message)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        pytest.param(b" \r\n", "it is empty", id="empty"),
        pytest.param(b'{"a": 1,\n}', "comma", id="trailing comma"),
        pytest.param(b"{\n// June\n}", "remove the comment in line 2", id="comment"),
        pytest.param(b"```json\n{}\n```", "line 1 column 1 (char 0), at ```json", id="fence"),
        pytest.param(b'{"a": ', "at the end of the file", id="cut short"),
        pytest.param(b"[]", "one JSON object", id="list"),
        pytest.param(b'{"id": "Jo\xe3o"}', "save it as UTF-8", id="cp1252"),
        pytest.param(b'{"start": 1, "start": 2}', "start: the key appears twice", id="twice"),
        pytest.param(b"[" * 100_000, "nested too deeply", id="nesting"),
        pytest.param(b"9" * 100_000, "too many digits", id="digits"),
    ],
)
def test_a_file_that_is_no_problem_is_refused(data, message):
    assert message in refusal(data)


def test_sizes_past_the_limits_are_refused_by_name():
    crowd = [{"id": str(n)} for n in range(20_001)]
    posts = [{"id": str(n), "kind": "duty", "demand": 0} for n in range(201)]

    assert "limit of 32 MB" in refusal(b" " * (MAX_FILE_BYTES + 1))
    assert refusal(changed("people", crowd)) == "people: has too many entries; the limit is 20000"
    assert refusal(changed("posts", posts)) == "posts: has too many entries; the limit is 200"
    assert "days × posts" in refusal(
        json.dumps(FILE | {"people": crowd[:2000], "posts": posts[1:]})
    )


texts = st.text("ad1-é\n\0", max_size=4)
scalars = st.none() | st.booleans() | st.integers() | st.floats() | texts | st.dates().map(str)
values = st.recursive(scalars, lambda v: st.lists(v) | st.dictionaries(texts, v), max_leaves=4)
damaged_fields = st.builds(changed, st.sampled_from(list(paths(FILE))), values)
damaged_bytes = st.builds(
    lambda at, junk: (whole := json.dumps(FILE).encode())[:at] + junk + whole[at + 1 :],
    st.integers(0, len(json.dumps(FILE))),
    st.binary(max_size=3),
)


@examples(300)
@given(damaged_fields | damaged_bytes)
def test_damage_gives_a_problem_or_one_line_never_a_traceback(data):
    try:
        problem = read_problem(data)
    except ProblemError as error:
        message = str(error)
    else:
        message = problem.to_json()
        assert read_problem(message) == problem

    assert "\n" not in message


def test_what_pages_import_does_not_load_or_tools():
    names = ("reading", "result", "loads", "params", "queue", "advice.steps")
    modules = ", ".join(f"scheduling.solver.{name}" for name in names)
    code = f"import sys, {modules}; print('ortools' in sys.modules)"

    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
