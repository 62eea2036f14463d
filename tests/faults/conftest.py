"""The tests share one installation of each kind. Each takes a month, and mends what it broke."""

import pytest

from tests.faults.site import OwnRedis, Site
from tests.servers import Installation, new_postgres_database


@pytest.fixture(scope="package")
def embedded_site(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("embedded"))
    try:
        yield Site(installation)
    finally:
        installation.stop()


@pytest.fixture(scope="package")
def distributed_site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("distributed")
    with new_postgres_database() as database:
        broker = OwnRedis(folder)
        installation = Installation(folder, DATABASE_URL=database, REDIS_URL=broker.url)
        try:
            yield Site(installation, broker)
        finally:
            installation.stop()
            broker.kill()


@pytest.fixture(params=["embedded", "distributed"])
def site(request):
    return request.getfixturevalue(f"{request.param}_site")


@pytest.fixture
def month(site):
    return site.next_month()
