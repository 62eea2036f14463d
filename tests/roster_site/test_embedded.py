import subprocess
import sys

import pytest

from roster_site.jobs import embedded
from scheduling.models import Run
from scheduling.months import services as months
from tests.servers import wait_for


@pytest.mark.django_db(transaction=True)
def test_a_job_that_hangs_before_its_first_heartbeat_fails_in_the_end(
    unit, collecting, monkeypatch
):
    hang = [sys.executable, "-c", "import time; time.sleep(60)"]
    monkeypatch.setattr(embedded, "_start", lambda run_id: subprocess.Popen(hang))
    monkeypatch.setattr(embedded, "LONGEST_START_SECONDS", 0)
    run = months.close_month(month=collecting, actor=unit.admin)
    with embedded.EmbeddedWorker():
        wait_for(Run.objects.filter(pk=run.pk, state=Run.State.FAILED, attempts=2).exists, 20)
