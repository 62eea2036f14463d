

from scheduling.services.housekeeping import keep_house


def test_the_worker_is_up_while_it_keeps_house(db, travel, client):
    def probe():
        answer = client.get("/healthz", headers={"Host": "any-name.invalid"})
        return answer.status_code, answer.json()

    assert probe() == (503, {"database": "up", "worker": "down"})
    keep_house()
    assert probe() == (200, {"database": "up", "worker": "up"})
    travel("2027-05-20 12:02")
    assert probe() == (503, {"database": "up", "worker": "down"})
