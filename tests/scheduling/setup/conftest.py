import pytest


@pytest.fixture
def admin(unit, client_of):
    return client_of(unit.admin)


@pytest.fixture
def wait_until(admin, unit, travel):
    """Moves the clock on, and logs the admin in again."""

    def wait(moment):
        travel(moment)
        admin.logout()
        admin.force_login(unit.admin)

    return wait
