from scheduling.solver.advice.questions import Question
from scheduling.solver.advice.why_not import why_not
from scheduling.solver.params import Params
from scheduling.solver.problem import Load
from tests.solver.advice.months import days, june, month, pins, post


def ask(own, roster, day, *, wanted=True, seconds=10, **fields):
    """s0 asks. `roster` gives the number of the guard of each day, from the 1st on."""
    size = max(roster) + 1
    problem = month(size, last=len(roster), own=own, **fields)
    question = Question(
        person="s0",
        date=june(day),
        wanted=wanted,
        roster={
            f"s{n}": [(june(at), "guard") for at, guard in enumerate(roster, 1) if guard == n]
            for n in range(size)
        },
        loads={f"s{n}": Load(duty=(roster.count(n),) * 2) for n in range(size)},
    )
    return why_not(problem, question, Params(time_limit=seconds))


def test_a_rule_of_ones_own():
    answer = ask([{"wanted": days(1), "adjacent_duties": days(0)}], [1, 0], 1)
    assert (answer.code, answer.violation.rule) == ("own_rule", "rest")


def test_another_wish_of_ones_own():
    answer = ask([{"wanted": days(1, 2)}], [0, 1, 0, 1], 2)
    assert (answer.code, answer.violation.dates) == ("own_wish", (june(1), june(2)))


def test_a_day_with_no_place():
    assert ask([{"wanted": days(1)}], [1, 0], 1, posts=[post(on={1: 0})]).code == "no_place"


def test_a_pin_on_an_avoided_day():
    assert ask([{"unwanted": days(1), "pinned": pins(1)}], [0, 1], 1, wanted=False).code == "pinned"


def test_what_it_would_have_cost_the_others():
    answer = ask([{"wanted": days(1), "weight": 2}, {"wanted": days(1), "weight": 5}], [1, 0], 1)
    assert (answer.code, answer.others_lose, answer.own_gain) == ("cost", 5, 2)
    assert answer.oversubscribed


def test_an_avoided_day_that_would_have_cost_ones_own_wishes():
    own = [{"unwanted": days(1), "wanted": days(3, 5)}]
    answer = ask(own, [0, 1, 0, 1, 0, 1], 1, wanted=False)
    assert (answer.code, answer.oversubscribed) == ("own_cost", False)


def test_a_tie_is_called_a_tie():
    assert ask([{"wanted": days(1)}] * 2, [1, 0], 1).code == "tie"


def test_a_roster_that_was_not_the_best_is_admitted():
    assert ask([{"wanted": days(1)}], [1, 0], 1).code == "better"


def test_nobody_else_could_serve():
    own = [{"unwanted": days(1)}, {"absent": days(1)}]
    answer = ask(own, [0, 1], 1, wanted=False)
    assert (answer.code, answer.oversubscribed) == ("impossible", True)


def test_it_would_have_taken_an_exception():
    own = [{"wanted": days(5), "adjacent_duties": days(-1)}]
    rules = {"consecutive_weekends": False, "breakable": ["weekends_apart"]}
    assert ask(own, [1, 0, 2, 0, 1], 5, **rules).code == "exception"


def test_no_cost_is_claimed_without_a_proof():
    own = [{"wanted": days(1)}, {"wanted": days(1), "weight": 5}]
    assert ask(own, [1, 0], 1, seconds=0).code == "unproven"
