"""Small invented problems. June 2027 starts on a Tuesday; its Saturdays are 5, 12, 19 and 26."""

from datetime import date, timedelta

from hypothesis import strategies as st

from scheduling.solver.problem import Problem


def june(day):
    return date(2027, 6, 1) + timedelta(day - 1)


def days(*numbers):
    return [june(number).isoformat() for number in numbers]


def pins(*numbers, post="guard"):
    return [{"date": day, "post": post} for day in days(*numbers)]


def post(name="guard", demand=1, kind="duty", on=()):
    demand_on = {june(day): places for day, places in dict(on).items()}
    return {"id": name, "kind": kind, "demand": demand, "demand_on": demand_on}


def month(size, demand=1, *, last=30, posts=None, own=(), repair=None, **rules):
    """People are s0, s1, …; `own` gives the first of them further fields."""
    extra = dict(enumerate(own))
    return Problem.model_validate(
        {
            "start": june(1),
            "end": june(last),
            "rules": {"rest_days": 1, "consecutive_weekends": True} | rules,
            "posts": posts or [post(demand=demand)],
            "people": [{"id": f"s{n}", **extra.get(n, {})} for n in range(size)],
            "repair": repair,
        }
    )


def _rarely(strategy, usual):
    return st.integers(0, 5).flatmap(lambda n: strategy if n == 5 else st.just(usual))


@st.composite
def tight_months(draw):
    """Every feature mixed, with about as many people as it takes."""
    last, rest = draw(st.integers(3, 14)), draw(st.integers(0, 2))
    day = st.integers(1, last)
    kinds = ["duty", *draw(st.lists(st.sampled_from(["duty", "on_call"]), max_size=2))]
    on = st.dictionaries(day, st.integers(0, 2), max_size=2)
    posts = [post(f"p{n}", 1, kind, draw(on)) for n, kind in enumerate(kinds)]
    names = st.sampled_from([each["id"] for each in posts])
    shifts = st.lists(st.fixed_dictionaries({"date": day.map(june), "post": names}), max_size=2)
    span = _rarely(st.tuples(st.integers(0, 3), st.integers(0, 6)).map(sorted), None)
    person = st.fixed_dictionaries(
        {
            "load": st.fixed_dictionaries({"duty": span, "on_call": span, "red": span}),
            "posts": _rarely(st.lists(names, unique=True), None),
            "absent": _rarely(st.lists(day.map(june), max_size=5), []),
            "pinned": _rarely(shifts, []),
            "waived": _rarely(shifts, []),
            "adjacent_duties": _rarely(
                st.lists(st.sampled_from([-2, -1, 0, last + 1]).map(june)), []
            ),
        }
    )
    size = len(posts) * (rest + 1) + draw(st.integers(0, 4))
    repair = None
    if draw(st.integers(0, 3)) == 3:
        turns = enumerate((n, each["id"]) for n in range(1, last + 1) for each in posts)
        published = [
            {"person": f"s{t % size}", "date": june(n), "post": at} for t, (n, at) in turns
        ]
        repair = {"from": june(draw(day)), "extra_load": 1, "published": published}
    cap = _rarely(st.integers(0, 2), None)
    problem = month(
        size,
        last=last,
        posts=posts,
        own=[draw(person) for _ in range(size)],
        repair=repair,
        rest_days=rest,
        consecutive_weekends=draw(st.booleans()),
        max_saturdays=draw(cap),
        max_weekend_days=draw(cap),
        breakable=draw(st.lists(st.sampled_from(["weekends_apart", "weekend_caps"]), unique=True)),
    )
    return problem.model_copy(update={"red_days": tuple(map(june, draw(st.sets(day, max_size=4))))})
