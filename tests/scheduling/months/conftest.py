import pytest

from scheduling.advice.coverage.queries import last_check
from scheduling.roster.addresses import month_url
from tests.factories import fresh, run_jobs


@pytest.fixture
def sergeant(unit, client_of):
    return client_of(unit.sergeant)


@pytest.fixture
def admin(unit, client_of):
    return client_of(unit.admin)


@pytest.fixture
def decide(unit, client_of):
    """The sergeant approves the waiting draft, or takes another `action` on it."""

    def post(month, action="publish", **answers):
        fields = {"draft": fresh(month).draft_id, "note": "Invented"}
        if answers:
            fields |= {"asked": "", **answers}
        return client_of(unit.sergeant).post(month_url(action, month), fields, follow=True)

    return post


@pytest.fixture
def apply_remedy(unit, client_of):
    def apply(month, code, times=1):
        check = last_check(month)
        codes = ["+".join(step["code"] for step in remedy) for remedy in check.result["remedies"]]
        for _ in range(times):
            fields = {"check": check.pk, "remedy": codes.index(code) + 1}
            client_of(unit.sergeant).post(month_url("apply_remedy", month), fields)
        run_jobs()
        return fresh(month)

    return apply
