import socket

from django.utils import timezone

from scheduling.models import Notice
from scheduling.worker.housekeeping import keep_house


def test_the_worker_is_up_while_it_keeps_house(db, travel, client):
    def probe():
        answer = client.get("/healthz", headers={"Host": "any-name.invalid"})
        return answer.status_code, answer.json()

    assert probe() == (503, {"database": "up", "worker": "down"})
    keep_house()
    assert probe() == (200, {"database": "up", "worker": "up"})
    travel("2027-05-20 12:02")
    assert probe() == (503, {"database": "up", "worker": "down"})


def test_the_status_page_says_what_to_do_and_shows_no_password(
    unit, collecting, client_of, settings
):
    settings.SENDS_MAIL = True
    Notice.objects.update(mail_due_at=timezone.now(), mail_attempts=1)
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        settings.REDIS_URL = f"redis://:hunter2@127.0.0.1:{refusing.getsockname()[1]}/0"
        page = client_of(unit.admin).get("/status/").text
    for advice in ("Start Redis again", "Start “escala worker”", "to be sent: 18", "Retrying"):
        assert advice in page
    assert "hunter2" not in page
